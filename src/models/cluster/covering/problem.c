#include "problem.h"

#include "methods/heap.h"

#include <math.h>

uint32_t *count_covers(const Coverage *coverage, Subset centers)
{
    uint32_t *counts = NEW(uint32_t, coverage->centers_of.count);
    for (const size_t *c = centers.items; c < centers.items + centers.count; c++)
        for (const uint32_t *row = list_of(&coverage->rows_of, *c);
             row < list_of(&coverage->rows_of, *c + 1); row++)
            counts[*row]++;
    return counts;
}

static double uncovered_demand(const CoverProblem *problem, const uint32_t *counts)
{
    double demand = 0;
    for (size_t row = 0; row < problem->coverage->centers_of.count; row++)
        demand += counts[row] ? 0 : problem->demands[row];
    return demand;
}

Selection value_selection(const CoverProblem *problem, Subset centers)
{
    uint32_t *counts = count_covers(problem->coverage, centers);
    const double uncovered = uncovered_demand(problem, counts);
    double fees = 0;
    for (size_t c = 0; problem->fees && c < centers.count; c++)
        fees += problem->fees[centers.items[c]];
    free(counts);
    return (Selection){{CLONE(centers.items, centers.count), centers.count},
                       !problem->fees                ? uncovered
                       : uncovered <= problem->spare ? fees
                                                     : INFINITY};
}

bool keep_better_selection(Selection *best, Selection *other)
{
    const bool is_better =
        other->centers.items && (!best->centers.items || other->value < best->value);
    free(is_better ? best->centers.items : other->centers.items);
    if (is_better)
        *best = *other;
    *other = (Selection){0};
    return is_better;
}

static double gain_of(const CoverProblem *problem, size_t center, const uint32_t *counts)
{
    const Lists *rows_of = &problem->coverage->rows_of;
    double gain = 0;
    for (const uint32_t *row = list_of(rows_of, center); row < list_of(rows_of, center + 1); row++)
        gain += counts[*row] ? 0 : problem->demands[*row];
    return gain;
}

static double key_of(const CoverProblem *problem, size_t center, double gain)
{
    return gain == 0 ? INFINITY : (problem->fees ? problem->fees[center] : 1) / gain;
}

// Gains only fall, so a centre is valued again only when it is at the top.
Selection select_greedily(const CoverProblem *problem, Subset first)
{
    const Lists *rows_of = &problem->coverage->rows_of;
    uint32_t *counts = count_covers(problem->coverage, first);
    Subset chosen = {NEW(size_t, rows_of->count), 0};
    for (; chosen.count < first.count; chosen.count++)
        chosen.items[chosen.count] = first.items[chosen.count];
    Heap heap = {0};
    for (size_t c = 0; c < rows_of->count; c++)
        heap_push(&heap, (Ranked){key_of(problem, c, gain_of(problem, c, counts)), c});
    for (double uncovered = uncovered_demand(problem, counts);
         heap.count > 0 &&
         (problem->fees ? uncovered > problem->spare : chosen.count < problem->most_centers);) {
        const Ranked top = heap_pop(&heap);
        const double gain = gain_of(problem, top.index, counts),
                     key = key_of(problem, top.index, gain);
        if (gain > 0 && key > top.key)
            heap_push(&heap, (Ranked){key, top.index});
        if (gain == 0 || key > top.key)
            continue;
        chosen.items[chosen.count++] = top.index;
        for (const uint32_t *row = list_of(rows_of, top.index);
             row < list_of(rows_of, top.index + 1); row++)
            counts[*row]++;
        // Subtraction may have rounded tiny demands away.
        uncovered = uncovered - gain > problem->spare ? uncovered - gain
                                                      : uncovered_demand(problem, counts);
    }
    const Selection selection = value_selection(problem, chosen);
    FREE_ALL(counts, chosen.items, heap.items);
    return selection;
}
