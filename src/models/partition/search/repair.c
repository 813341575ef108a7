#include "repair.h"

#include "base/memory.h"
#include "base/sort.h"
#include "models/partition/slots.h"

#include <math.h>

// Returns how many unplaced rows no group needs to reach its least size.
static size_t make_room(const Problem *problem, Label *labels, const size_t *order, size_t *counts)
{
    const Size *sizes = problem->sizes;
    size_t lacking = 0, unplaced = problem->rows;
    for (size_t g = 0; g < problem->slots; g++) {
        lacking += sizes[g].least - MIN(counts[g], sizes[g].least);
        unplaced -= MIN(counts[g], sizes[g].most);
    }
    for (size_t r = 0; r < problem->rows; r++) {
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

static void find_links(const Problem *problem, const Label *labels, size_t row, double *values,
                       double *links)
{
    mean_distances_from(problem->distances, row, problem->distances, values);
    for (size_t other = 0; other < problem->rows; other++)
        if (labels[other] < problem->k)
            links[labels[other]] += badness(problem, values[other]);
}

void complete_plan(const Problem *problem, Label *labels, Rng *rng, const Budget *budget)
{
    size_t *order = new_sequence(problem->rows), *counts = count_members(problem, labels);
    double *values = NEW(double, problem->rows), *links = NEW(double, problem->slots);
    rng_shuffle(rng, order, problem->rows);
    size_t spare = make_room(problem, labels, order, counts);
    for (size_t r = 0; r < problem->rows; r++) {
        if (labels[order[r]] != UNPLACED)
            continue;
        CLEAR(links, problem->slots);
        if (!budget_is_spent(budget))
            find_links(problem, labels, order[r], values, links);
        size_t best = NONE;
        for (size_t g = 0; g < problem->slots; g++)
            if (counts[g] < (spare > 0 ? problem->sizes[g].most : problem->sizes[g].least) &&
                (best == NONE || links[g] < links[best]))
                best = g;
        spare -= counts[best]++ >= problem->sizes[best].least;
        labels[order[r]] = (Label)best;
    }
    FREE_ALL(order, counts, values, links);
}

Label *adopt_grouping(const Problem *problem, const size_t *groups)
{
    const size_t rows = problem->rows, k = problem->k;
    Buckets members = buckets_of(groups, rows, rows);
    Ranked *largest = NEW(Ranked, rows);
    Label *labels = NEW(Label, rows);
    for (size_t i = 0; i < rows; i++) {
        largest[i] = (Ranked){-(double)bucket_size(&members, i), i};
        labels[i] = problem->slots > k ? (Label)k : UNPLACED;
    }
    if (members.starts[k] < members.starts[rows])
        sort_ranked(largest, rows);
    for (size_t g = 0; g < k; g++)
        for (size_t m = 0; m < bucket_size(&members, largest[g].index); m++)
            labels[bucket_members(&members, largest[g].index)[m]] = (Label)g;
    size_t *counts = count_members(problem, labels);
    match_slots(problem, labels, counts);
    buckets_free(&members);
    free(largest);
    free(counts);
    return labels;
}
