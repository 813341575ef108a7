#include "slots.h"

#include "base/memory.h"
#include "base/sort.h"
#include "sizes.h"

size_t *count_members(const Instance *instance, const Label *labels)
{
    size_t *counts = NEW(size_t, instance->slots);
    for (size_t row = 0; row < instance->rows; row++)
        if (labels[row] != UNPLACED)
            counts[labels[row]]++;
    return counts;
}

static bool fits(size_t count, Size size)
{
    return count >= size.least && count <= size.most;
}

// From the smallest up, each group takes the fitting slot that ends first. If any matching fits
// all groups, this one does (Glover, 1967).
static bool match_by_fit(const Instance *instance, const Ranked *groups, Label *slot_of)
{
    const Size *sizes = instance->sizes;
    bool *is_taken = NEW(bool, instance->k);
    size_t matched = 0;
    for (; matched < instance->k; matched++) {
        size_t best = NONE;
        for (size_t slot = 0; slot < instance->k; slot++)
            if (!is_taken[slot] && fits((size_t)groups[matched].key, sizes[slot]) &&
                (best == NONE || sizes[slot].most < sizes[best].most))
                best = slot;
        if (best == NONE)
            break;
        is_taken[best] = true;
        slot_of[groups[matched].index] = (Label)best;
    }
    free(is_taken);
    return matched == instance->k;
}

static void match_by_rank(const Instance *instance, const Ranked *groups, Label *slot_of)
{
    Ranked *slots = NEW(Ranked, instance->k);
    for (size_t g = 0; g < instance->k; g++)
        slots[g] = (Ranked){(double)(instance->sizes[g].least + instance->sizes[g].most), g};
    sort_ranked(slots, instance->k);
    for (size_t rank = 0; rank < instance->k; rank++)
        slot_of[groups[rank].index] = (Label)slots[rank].index;
    free(slots);
}

void match_slots(const Instance *instance, Label *labels, size_t *intended)
{
    const size_t k = instance->k;
    bool all_fit = true;
    for (size_t g = 0; g < k; g++)
        all_fit = all_fit && fits(intended[g], instance->sizes[g]);
    if (all_fit || sizes_are_alike(instance))
        return;
    Ranked *groups = NEW(Ranked, k);
    Label *slot_of = NEW(Label, k);
    for (size_t g = 0; g < k; g++)
        groups[g] = (Ranked){(double)intended[g], g};
    sort_ranked(groups, k);
    if (!match_by_fit(instance, groups, slot_of))
        match_by_rank(instance, groups, slot_of);
    for (size_t rank = 0; rank < k; rank++)
        intended[slot_of[groups[rank].index]] = (size_t)groups[rank].key;
    for (size_t row = 0; row < instance->rows; row++)
        labels[row] = labels[row] < k ? slot_of[labels[row]] : labels[row];
    free(groups);
    free(slot_of);
}
