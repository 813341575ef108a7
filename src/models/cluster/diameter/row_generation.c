#include "row_generation.h"

#include "base/memory.h"
#include "base/sort.h"
#include "coloring.h"
#include "geo/farthest.h"
#include "geo/halving.h"

#include <math.h>

CriticalRows new_critical_rows(const Instance *instance)
{
    return (CriticalRows){NEW(size_t, instance->rows), 0, NEW(bool, instance->rows)};
}

void critical_rows_free(const CriticalRows *critical)
{
    FREE_ALL(critical->rows, critical->is_critical);
}

void make_critical(CriticalRows *critical, size_t row)
{
    if (!critical->is_critical[row])
        critical->rows[critical->count++] = row;
    critical->is_critical[row] = true;
}

// Each other row joins the group whose farthest critical row is nearest.
static Plan extend_coloring(const Instance *instance, const CriticalRows *critical,
                            const size_t *colors)
{
    const size_t rows = instance->rows;
    Plan plan = new_plan(instance);
    Buckets groups = buckets_of(colors, critical->count, instance->k);
    double *distances = NEW(double, rows), *farthest = NEW(double, rows),
           *least = NEW(double, rows);
    for (size_t g = 0, used = 0; g < instance->k; g++) {
        if (bucket_size(&groups, g) == 0)
            continue;
        CLEAR(farthest, rows);
        for (size_t m = 0; m < bucket_size(&groups, g); m++) {
            distances_to_center(instance, critical->rows[bucket_members(&groups, g)[m]], distances);
            keep_greatest(farthest, distances, rows);
        }
        for (size_t row = 0; row < rows; row++)
            if (used == 0 || farthest[row] < least[row]) {
                least[row] = farthest[row];
                plan.group_of[row] = g;
            }
        used++;
    }
    for (size_t c = 0; c < critical->count; c++)
        plan.group_of[critical->rows[c]] = colors[c];
    buckets_free(&groups);
    FREE_ALL(distances, farthest, least);
    return plan;
}

// Also values the plan.
static void add_farthest_pairs(const Instance *instance, Plan *plan, double limit,
                               CriticalRows *critical)
{
    Buckets groups = buckets_of(plan->group_of, instance->rows, instance->k);
    plan->objective = 0;
    for (size_t g = 0; g < instance->k; g++) {
        const size_t *members = bucket_members(&groups, g), count = bucket_size(&groups, g);
        if (count == 0)
            continue;
        Distances group = distances_subset(&instance->places, members, count);
        const Pair pair = farthest_pair(&group);
        const double diameter = cost_at(instance, members[pair.from], pair.distance);
        plan->objective = fmax(plan->objective, diameter);
        if (diameter >= limit) {
            make_critical(critical, members[pair.from]);
            make_critical(critical, members[pair.to]);
        }
        distances_free(&group);
    }
    buckets_free(&groups);
}

Packing color_critical_rows(const Instance *instance, CriticalRows *critical, double limit,
                            double work, const Budget *budget, Plan *best)
{
    size_t *groups = new_sequence(instance->k), *colors = NEW(size_t, instance->rows);
    Packing packing = UNDECIDED;
    make_critical(critical, 0);
    while (work > 0 && !budget_is_spent(budget)) {
        Instance part = instance_part(
            instance, &(Part){critical->rows, groups, NULL, critical->count, instance->k, 0});
        packing = color_rows(&part, limit, &work, budget, colors);
        instance_free(&part);
        if (packing != PACKED)
            break;
        Plan plan = extend_coloring(instance, critical, colors);
        work -= (double)instance->rows * (2 * (double)critical->count + 300);
        add_farthest_pairs(instance, &plan, limit, critical);
        const bool is_narrow = plan.objective < limit, is_valid = fits(instance, &plan);
        if (is_valid)
            keep_better(best, &plan);
        plan_free(&plan);
        packing = is_narrow && is_valid ? PACKED : UNDECIDED;
        if (is_narrow)
            break;
    }
    FREE_ALL(groups, colors);
    return packing;
}
