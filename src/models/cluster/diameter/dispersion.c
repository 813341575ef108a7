#include "dispersion.h"

#include "base/memory.h"
#include "base/sort.h"
#include "geo/kdtree.h"
#include "geo/nearest.h"

#include <math.h>

// A sample has at most so many rows for each group, and some more. Each knows the nearest rows of
// so many groups.
enum { SAMPLE_PER_GROUP = 30, MORE_SAMPLED = 600, GROUPS_IN_REACH = 4, STEPS_PER_LOOK = 4096 };

static const double MOST_PAIRS = 1.2e7;
// The gap rises by at least this share, and at first by the second of what is left to the plan.
static const double LEAST_RISE = 1e-3, FIRST_RISE = 0.04;
// How often a row may push two out, at first.
static const double FIRST_HEAT = 4e-3;

typedef struct {
    size_t rows;     // of the sample
    Neighbours near; // each list in order
    float gap;
    uint32_t *clashes; // for each row, the chosen ones that are nearer than the gap
    bool *is_chosen;
    size_t count;
    double work;
} Dispersion;

static void measure_row(const void *context, size_t row, double *distances)
{
    distances_to_center(context, row, distances);
}

static void sort_lists(const Neighbours *near, size_t rows)
{
    Ranked *order = NEW(Ranked, near->wanted);
    for (Neighbour *list = near->lists; list && list < near->lists + rows * near->wanted;
         list += near->wanted) {
        for (size_t n = 0; n < near->wanted; n++)
            order[n] = (Ranked){list[n].distance, list[n].index};
        sort_ranked(order, near->wanted);
        for (size_t n = 0; n < near->wanted; n++)
            list[n] = (Neighbour){(uint32_t)order[n].index, (float)order[n].key};
    }
    free(order);
}

static void toggle(Dispersion *dispersion, size_t row)
{
    const Neighbour *list = dispersion->near.lists + row * dispersion->near.wanted;
    const uint32_t change = dispersion->is_chosen[row] ? UINT32_MAX : 1;
    size_t n = 0;
    for (; n < dispersion->near.wanted && list[n].distance < dispersion->gap; n++)
        dispersion->clashes[list[n].index] += change;
    dispersion->count = dispersion->is_chosen[row] ? dispersion->count - 1 : dispersion->count + 1;
    dispersion->is_chosen[row] = !dispersion->is_chosen[row];
    dispersion->work += 1.5 * (double)n + 10;
}

// Lists are cut short, and so a row may not know of all that know it.
static void push_in(Dispersion *dispersion, size_t row)
{
    const Neighbour *list = dispersion->near.lists + row * dispersion->near.wanted;
    for (size_t n = 0; dispersion->clashes[row] > 0 && n < dispersion->near.wanted &&
                       list[n].distance < dispersion->gap;
         n++) {
        if (dispersion->is_chosen[list[n].index])
            toggle(dispersion, list[n].index);
        dispersion->work++;
    }
    if (dispersion->clashes[row] == 0)
        toggle(dispersion, row);
}

static void set_gap(Dispersion *dispersion, double gap)
{
    const size_t rows = dispersion->rows;
    bool *was_chosen = CLONE(dispersion->is_chosen, rows);
    CLEAR(dispersion->is_chosen, rows);
    CLEAR(dispersion->clashes, rows);
    dispersion->count = 0;
    dispersion->gap = (float)gap;
    for (size_t row = 0; row < rows; row++)
        if (was_chosen[row] && dispersion->clashes[row] == 0)
            toggle(dispersion, row);
    dispersion->work += 3 * (double)rows;
    free(was_chosen);
}

// By their true distances, on which alone the bound rests.
static double least_gap(const Instance *instance, size_t *rows, size_t count)
{
    Instance chosen = instance_part(instance, &(Part){.rows = rows, .row_count = count});
    double *distances = NEW(double, count), least = INFINITY;
    for (size_t row = 0; row < count; row++) {
        distances_to_center(&chosen, row, distances);
        for (size_t other = 0; other < row; other++)
            least = MIN(least, distances[other]);
    }
    instance_free(&chosen);
    free(distances);
    return cost_at(instance, 0, least);
}

// Returns whether `found` has got enough rows of the sample.
static bool pack_rows(Dispersion *dispersion, size_t wanted, double low, double work, Rng *rng,
                      const Budget *budget, size_t *found)
{
    const size_t rows = dispersion->rows;
    bool has_found = false;
    set_gap(dispersion, low + fmax(FIRST_RISE * (1 - low), LEAST_RISE));
    while (dispersion->work < work && dispersion->gap < 1 && !budget_is_spent(budget)) {
        const double heat = FIRST_HEAT * (1 - dispersion->work / work);
        for (size_t step = 0; step < STEPS_PER_LOOK && dispersion->count < wanted; step++) {
            const size_t row = rng_below(rng, rows);
            if (!dispersion->is_chosen[row] &&
                (dispersion->clashes[row] < 2 ||
                 (dispersion->clashes[row] == 2 && rng_chance(rng, heat))))
                push_in(dispersion, row);
            dispersion->work += 4;
        }
        if (dispersion->count < wanted)
            continue;
        for (size_t row = 0, count = 0; count < wanted; row++)
            if (dispersion->is_chosen[row])
                found[count++] = row;
        has_found = true;
        set_gap(dispersion, dispersion->gap + fmax(FIRST_RISE * (1 - dispersion->gap) *
                                                       (1 - dispersion->work / work) / 2,
                                                   LEAST_RISE));
    }
    return has_found;
}

double disperse_rows(const Instance *instance, double lower, double upper, double work, Rng *rng,
                     const Budget *budget, size_t *rows)
{
    const size_t wanted = instance->k + 1,
                 count = MIN(instance->rows, SAMPLE_PER_GROUP * wanted + MORE_SAMPLED),
                 reach = MIN(GROUPS_IN_REACH * count / instance->k + 20, count);
    if (count < wanted || lower >= upper || (double)count * (double)reach > MOST_PAIRS ||
        budget_is_spent(budget))
        return lower;
    // In a metric, the farthest-first rows are at least half as far apart as any.
    upper = lower > 0 ? fmin(upper, 2 * lower) : upper;
    size_t *sampled = new_sequence(instance->rows), *found = NEW(size_t, wanted);
    rng_shuffle(rng, sampled, instance->rows);
    Instance sample = instance_part(instance, &(Part){.rows = sampled, .row_count = count});
    Dispersion dispersion = {
        .rows = count,
        .near = suits_boxes(&sample.places) && 8 * reach < count
                    ? nearest_points(&sample.places, &sample.places, reach, 1 / upper, budget)
                    : nearest_by_rows(measure_row, &sample, count, count, reach, 1 / upper, budget),
        .clashes = NEW(uint32_t, count),
        .is_chosen = NEW(bool, count)};
    sort_lists(&dispersion.near, count);
    double bound = lower;
    if (dispersion.near.lists &&
        pack_rows(&dispersion, wanted, lower / upper, work, rng, budget, found)) {
        for (size_t f = 0; f < wanted; f++)
            found[f] = sampled[found[f]];
        bound = fmax(least_gap(instance, found, wanted), lower);
    }
    if (bound > lower)
        COPY(rows, found, wanted);
    neighbours_free(&dispersion.near);
    instance_free(&sample);
    FREE_ALL(sampled, found, dispersion.clashes, dispersion.is_chosen);
    return bound;
}
