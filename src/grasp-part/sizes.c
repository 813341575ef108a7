#include "sizes.h"

#include "memory.h"
#include "message.h"
#include "sort.h"

Size total_size(const Size *sizes, size_t k)
{
    Size total = {0, 0};
    for (size_t g = 0; g < k; g++)
        total = (Size){total.least + sizes[g].least, total.most + sizes[g].most};
    return total;
}

void tighten_sizes(Size *sizes, size_t k, size_t rows, bool leaves_out)
{
    const Size total = total_size(sizes, k);
    for (size_t g = 0; g < k; g++) {
        const Size others = {total.least - sizes[g].least, total.most - sizes[g].most};
        sizes[g].most = MIN(sizes[g].most, rows - others.least);
        if (!leaves_out && others.most < rows)
            sizes[g].least = MAX(sizes[g].least, rows - others.most);
    }
    sizes[k] = (Size){rows - MIN(rows, total.most), leaves_out ? rows - total.least : 0};
}

static void explain_total(const SizeRule *rule, const Size *sizes, size_t k, bool too_large,
                          Buffer *reason)
{
    enum { MOST_TERMS = 12 };
    const Size total = total_size(sizes, k);
    const char *verb = too_large ? "need" : "hold";
    const char *limit = total.least == total.most ? "" : too_large ? "at least " : "at most ";
    buffer_printf(reason, "the sizes %s %s", verb, limit);
    if (rule->count == 1 && k > 1)
        buffer_printf(reason, "%zu x %zu = ", k, too_large ? sizes->least : sizes->most);
    for (size_t g = 0; rule->count > 1 && k <= MOST_TERMS && g < k; g++)
        buffer_printf(reason, "%zu %c ", too_large ? sizes[g].least : sizes[g].most,
                      g + 1 < k ? '+' : '=');
    const size_t sum = too_large ? total.least : total.most;
    buffer_printf(reason, "%zu row%s", sum, plural(sum));
}

bool settle_sizes(const SizeRule *rule, size_t rows, size_t k, Size *sizes, Buffer *reason)
{
    if (k > rows) {
        buffer_printf(reason, "%zu groups need at least %zu rows, but there %s %zu", k, k,
                      rows == 1 ? "is" : "are", rows);
        return false;
    }
    const Size equal = {rows / k, rule->leaves_out ? rows / k : (rows + k - 1) / k};
    for (size_t g = 0; g < k; g++)
        sizes[g] = rule->count      ? rule->list[rule->count > 1 ? g : 0]
                   : rule->is_equal ? equal
                                    : (Size){1, rows};
    const Size total = total_size(sizes, k);
    if (total.least > rows || (total.most < rows && !rule->leaves_out)) {
        explain_total(rule, sizes, k, total.least > rows, reason);
        buffer_printf(reason, ", but there %s %zu", rows == 1 ? "is" : "are", rows);
        if (total.most < rows && k == 1 && total.most > 0)
            buffer_printf(reason, "; -k %zu makes enough groups",
                          (rows + total.most - 1) / total.most);
        if (total.most < rows)
            buffer_printf(reason, "; --leave-out leaves out the other %zu", rows - total.most);
        return false;
    }
    tighten_sizes(sizes, k, rows, rule->leaves_out);
    return true;
}

size_t smallest_size(const Problem *problem)
{
    size_t smallest = problem->rows;
    for (size_t g = 0; g < problem->k; g++)
        smallest = MIN(smallest, problem->sizes[g].least);
    return smallest;
}

size_t largest_size(const Problem *problem)
{
    size_t largest = 1;
    for (size_t g = 0; g < problem->k; g++)
        largest = MAX(largest, problem->sizes[g].most);
    return largest;
}

bool sizes_are_alike(const Problem *problem)
{
    for (size_t g = 1; g < problem->k; g++)
        if (memcmp(&problem->sizes[g], problem->sizes, sizeof(Size)) != 0)
            return false;
    return true;
}

bool sizes_are_free(const Problem *problem)
{
    return problem->sizes->least == 1 && problem->sizes->most + problem->k > problem->rows &&
           sizes_are_alike(problem);
}

size_t *count_members(const Problem *problem, const Label *labels)
{
    size_t *counts = NEW(size_t, problem->slots);
    for (size_t row = 0; row < problem->rows; row++)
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
static bool match_by_fit(const Problem *problem, const Ranked *groups, Label *slot_of)
{
    const Size *sizes = problem->sizes;
    bool *is_taken = NEW(bool, problem->k);
    size_t matched = 0;
    for (; matched < problem->k; matched++) {
        size_t best = NONE;
        for (size_t slot = 0; slot < problem->k; slot++)
            if (!is_taken[slot] && fits((size_t)groups[matched].key, sizes[slot]) &&
                (best == NONE || sizes[slot].most < sizes[best].most))
                best = slot;
        if (best == NONE)
            break;
        is_taken[best] = true;
        slot_of[groups[matched].index] = (Label)best;
    }
    free(is_taken);
    return matched == problem->k;
}

static void match_by_rank(const Problem *problem, const Ranked *groups, Label *slot_of)
{
    Ranked *slots = NEW(Ranked, problem->k);
    for (size_t g = 0; g < problem->k; g++)
        slots[g] = (Ranked){(double)(problem->sizes[g].least + problem->sizes[g].most), g};
    sort_ranked(slots, problem->k);
    for (size_t rank = 0; rank < problem->k; rank++)
        slot_of[groups[rank].index] = (Label)slots[rank].index;
    free(slots);
}

void match_slots(const Problem *problem, Label *labels, size_t *intended)
{
    const size_t k = problem->k;
    bool all_fit = true;
    for (size_t g = 0; g < k; g++)
        all_fit = all_fit && fits(intended[g], problem->sizes[g]);
    if (all_fit || sizes_are_alike(problem))
        return;
    Ranked *groups = NEW(Ranked, k);
    Label *slot_of = NEW(Label, k);
    for (size_t g = 0; g < k; g++)
        groups[g] = (Ranked){(double)intended[g], g};
    sort_ranked(groups, k);
    if (!match_by_fit(problem, groups, slot_of))
        match_by_rank(problem, groups, slot_of);
    for (size_t rank = 0; rank < k; rank++)
        intended[slot_of[groups[rank].index]] = (size_t)groups[rank].key;
    for (size_t row = 0; row < problem->rows; row++)
        labels[row] = labels[row] < k ? slot_of[labels[row]] : labels[row];
    free(groups);
    free(slot_of);
}
