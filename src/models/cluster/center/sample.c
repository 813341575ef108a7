#include "sample.h"

#include "base/memory.h"
#include "base/sort.h"
#include "geo/halving.h"
#include "models/cluster/value.h"
#include "parameters.h"

#include <math.h>

Plan center_plan(const Instance *instance, Subset centers, double *distances)
{
    double *own = NEW(double, instance->rows);
    Plan plan = plan_around(instance, centers, INFINITY, own);
    for (size_t row = 0; row < instance->rows; row++)
        if (plan.group_of[row] == NONE) {
            plan.group_of[row] = 0;
            *plan.centers = *centers.items;
        }
    plan.objective = cost_at(instance, 0, own[place_of_greatest(own, instance->rows)]);
    if (distances)
        COPY(distances, own, instance->rows);
    free(own);
    return plan;
}

static double *new_infinities(size_t count)
{
    double *values = NEW(double, count);
    for (size_t i = 0; i < count; i++)
        values[i] = INFINITY;
    return values;
}

static void keep_least(double *restrict least, const double *restrict values, size_t count)
{
    for (size_t i = 0; i < count; i++)
        least[i] = MIN(least[i], values[i]);
}

Subset spread_rows(const Instance *instance, size_t count, Rng *rng, const Budget *budget)
{
    const size_t rows = instance->rows;
    Subset spread = {NEW(size_t, rows), 0};
    double *least = new_infinities(rows), *distances = NEW(double, rows);
    while (spread.count < count && (double)(spread.count * rows) < MOST_TRAVERSED &&
           !budget_is_spent(budget)) {
        const size_t row = place_of_greatest(least, rows);
        spread.items[spread.count++] = row;
        distances_from(&instance->places, row, &instance->places, distances);
        keep_least(least, distances, rows);
        least[row] = -INFINITY;
    }
    const size_t traversed = spread.count;
    for (size_t row = 0; row < rows; row++)
        if (least[row] > -INFINITY)
            spread.items[spread.count++] = row;
    rng_shuffle(rng, spread.items + traversed, rows - traversed);
    FREE_ALL(least, distances);
    return (Subset){spread.items, count};
}

Subset complete_farthest_first(const Instance *instance, const Plan *plan)
{
    const size_t centers = center_count(instance), k = MIN(instance->k, centers);
    Subset chosen = {NEW(size_t, k), 0};
    bool *is_chosen = NEW(bool, centers);
    double *least = new_infinities(instance->rows),
           *distances = NEW(double, MAX(instance->rows, centers));
    for (size_t g = 0; chosen.count < k; g++) {
        size_t center = plan && g < instance->k ? plan->centers[g] : NONE;
        if (plan && g < instance->k && (center == NONE || is_chosen[center]))
            continue;
        if (center == NONE) {
            distances_to_centers(instance, place_of_greatest(least, instance->rows), distances);
            for (size_t c = 0; c < centers; c++)
                center = !is_chosen[c] && (center == NONE || distances[c] < distances[center])
                             ? c
                             : center;
        }
        is_chosen[center] = true;
        chosen.items[chosen.count++] = center;
        distances_to_center(instance, center, distances);
        keep_least(least, distances, instance->rows);
    }
    FREE_ALL(is_chosen, least, distances);
    return chosen;
}

// Sites stay where they are.
void polish_centers(const Instance *instance, const Budget *budget, Plan *plan)
{
    Subset centers = {NEW(size_t, instance->k), 0};
    for (size_t round = 0;
         round < POLISHING_ROUNDS && !instance->sites.count && !budget_is_spent(budget); round++) {
        Buckets members = buckets_of(plan->group_of, instance->rows, instance->k);
        centers.count = 0;
        for (size_t g = 0; g < instance->k; g++)
            if (bucket_size(&members, g) > 0)
                centers.items[centers.count++] =
                    central_row(instance, bucket_members(&members, g), bucket_size(&members, g),
                                instance->rows);
        buckets_free(&members);
        Plan next = center_plan(instance, centers, NULL);
        const bool has_gained = next.objective < plan->objective;
        plan_free(next.objective <= plan->objective ? plan : &next);
        *plan = next.group_of ? next : *plan;
        if (!has_gained)
            break;
    }
    free(centers.items);
}
