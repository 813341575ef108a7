#include "repair.h"

#include "base/memory.h"
#include "base/sort.h"
#include "models/partition/slots.h"

// Returns how many unplaced rows no group needs to reach its least size.
static size_t make_room(const Instance *instance, Label *labels, const size_t *order,
                        size_t *counts)
{
    const Size *sizes = instance->sizes;
    size_t lacking = 0, unplaced = instance->rows;
    for (size_t g = 0; g < instance->slots; g++) {
        lacking += sizes[g].least - MIN(counts[g], sizes[g].least);
        unplaced -= MIN(counts[g], sizes[g].most);
    }
    for (size_t r = 0; r < instance->rows; r++) {
        const Label group = labels[order[r]];
        if (group == UNPLACED)
            continue;
        const bool is_over = counts[group] > sizes[group].most;
        if (is_over || (unplaced < lacking && counts[group] > sizes[group].least)) {
            labels[order[r]] = UNPLACED;
            counts[group]--;
            unplaced += !is_over;
        }
    }
    return unplaced - lacking;
}

static void find_links(const Instance *instance, const Label *labels, size_t row, double *values,
                       double *links)
{
    mean_distances_from(instance->distances, row, instance->distances, values);
    for (size_t other = 0; other < instance->rows; other++)
        if (labels[other] < instance->k)
            links[labels[other]] += badness(instance, values[other]);
}

void complete_plan(const Instance *instance, Label *labels, Rng *rng, const Budget *budget)
{
    size_t *order = new_sequence(instance->rows), *counts = count_members(instance, labels);
    double *values = NEW(double, instance->rows), *links = NEW(double, instance->slots);
    rng_shuffle(rng, order, instance->rows);
    size_t spare = make_room(instance, labels, order, counts);
    for (size_t r = 0; r < instance->rows; r++) {
        if (labels[order[r]] != UNPLACED)
            continue;
        CLEAR(links, instance->slots);
        if (!budget_is_spent(budget))
            find_links(instance, labels, order[r], values, links);
        size_t best = NONE;
        for (size_t g = 0; g < instance->slots; g++)
            if (counts[g] < (spare > 0 ? instance->sizes[g].most : instance->sizes[g].least) &&
                (best == NONE || links[g] < links[best]))
                best = g;
        spare -= counts[best]++ >= instance->sizes[best].least;
        labels[order[r]] = (Label)best;
    }
    FREE_ALL(order, counts, values, links);
}

Label *adopt_grouping(const Instance *instance, const size_t *groups)
{
    const size_t rows = instance->rows, k = instance->k;
    Buckets members = buckets_of(groups, rows, rows);
    Ranked *largest = NEW(Ranked, rows);
    Label *labels = NEW(Label, rows);
    for (size_t i = 0; i < rows; i++) {
        largest[i] = (Ranked){-(double)bucket_size(&members, i), i};
        labels[i] = instance->slots > k ? (Label)k : UNPLACED;
    }
    if (members.starts[k] < members.starts[rows])
        sort_ranked(largest, rows);
    for (size_t g = 0; g < k; g++)
        for (size_t m = 0; m < bucket_size(&members, largest[g].index); m++)
            labels[bucket_members(&members, largest[g].index)[m]] = (Label)g;
    size_t *counts = count_members(instance, labels);
    match_slots(instance, labels, counts);
    buckets_free(&members);
    free(largest);
    free(counts);
    return labels;
}
