#include "value.h"

#include "base/memory.h"
#include "base/sort.h"
#include "geo/halving.h"
#include "objective.h"

#include <math.h>

enum { SMALL_GROUP = 100 };

Instance group_instance(const Instance *instance, const size_t *members, size_t count,
                        size_t center)
{
    size_t *rows = CLONE(members, count);
    const Instance group =
        instance_part(instance, &(Part){.rows = rows,
                                        .row_count = count,
                                        .sites = &center,
                                        .site_count = instance->sites.count && center != NONE});
    free(rows);
    return group;
}

double measure_group(const Instance *instance, const size_t *members, size_t count, size_t center,
                     double *distances)
{
    Instance group = group_instance(instance, members, count, center);
    if (!distances && instance->objective->measure_greatest && count > SMALL_GROUP) {
        const double greatest = cost_at(&group, 0, instance->objective->measure_greatest(&group));
        instance_free(&group);
        return greatest;
    }
    double *found = NEW(double, count), cost = 0;
    size_t place = 0;
    while (chooses_centers(instance) && !instance->sites.count && members[place] != center)
        place++;
    ASSERT(place < count);
    instance->objective->measure(&group, place, found);
    for (size_t m = 0; m < count; m++)
        cost = aggregate(instance->objective, cost, cost_at(&group, m, found[m]));
    if (distances)
        COPY(distances, found, count);
    free(found);
    instance_free(&group);
    return cost;
}

bool has_its_value(const Instance *instance, const Plan *plan)
{
    Plan copy = copy_plan(instance, plan);
    value_plan(instance, &copy, NULL);
    const bool is_so = !(fabs(copy.objective - plan->objective) > 1e-6 * copy.objective + 1e-9);
    plan_free(&copy);
    return is_so;
}

void value_plan(const Instance *instance, Plan *plan, double *costs)
{
    Buckets groups = buckets_of(plan->group_of, instance->rows, instance->k);
    ASSERT(groups.starts[instance->k] == instance->rows);
    const bool is_sum = instance->objective->aggregate == SUM;
    double sum = 0, widest = 0;
    for (size_t g = 0; g < instance->k; g++) {
        const size_t count = bucket_size(&groups, g), center = plan->centers[g];
        const double cost =
            count ? measure_group(instance, bucket_members(&groups, g), count, center, NULL) : 0;
        const double fee = count ? fee_of(instance, center) + group_fee(instance, g) : 0;
        sum += is_sum ? cost + fee : fee;
        widest = MAX(widest, cost);
        plan->centers[g] = count && chooses_centers(instance) ? center : NONE;
        if (costs)
            costs[g] = is_sum ? cost + fee : cost;
    }
    plan->objective = is_sum ? sum : sum + widest;
    buckets_free(&groups);
}

// Each row's way to the farthest of a few is a bound. The best by that has its own farthest join
// those, until its bound is true.
static size_t minimax_row(const Instance *instance, const size_t *members, size_t count)
{
    Instance group = group_instance(instance, members, count, NONE);
    double *distances = NEW(double, count), *bounds = NEW(double, count); // negated
    size_t best = 0;
    for (;; best = place_of_greatest(bounds, count)) {
        distances_to_center(&group, best, distances);
        const size_t farthest = place_of_greatest(distances, count);
        const double radius = distances[farthest];
        if (radius <= -bounds[best])
            break;
        distances_to_centers(&group, farthest, distances);
        distances[best] = radius;
        for (size_t m = 0; m < count; m++)
            bounds[m] = MIN(bounds[m], -distances[m]);
    }
    FREE_ALL(distances, bounds);
    instance_free(&group);
    return members[best];
}

size_t central_row(const Instance *instance, const size_t *members, size_t count, size_t sample)
{
    if (minds_only_farthest(instance->objective))
        return minimax_row(instance, members, count);
    Instance group = group_instance(instance, members, count, NONE);
    double *distances = NEW(double, count), *sums = NEW(double, count);
    sample = MIN(sample, count);
    for (size_t s = 0; s < sample; s++) {
        const size_t row = s * count / sample;
        distances_to_centers(&group, row, distances);
        for (size_t m = 0; m < count; m++)
            sums[m] += cost_at(&group, row, distances[m]);
    }
    size_t best = 0;
    for (size_t m = 1; m < count; m++)
        best = sums[m] < sums[best] ? m : best;
    free(distances);
    free(sums);
    instance_free(&group);
    return members[best];
}
