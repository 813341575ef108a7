#include "evaluate.h"

#include "base/memory.h"
#include "base/sort.h"
#include "geo/farthest.h"
#include "objective.h"

// Demands are decimals, and the search drops those beyond the fifteenth digit of their total.
static const double LOAD_ROUNDING = 2e-14;

static void judge_loads(const Instance *instance, const Plan *plan, const Buckets *groups,
                        Evaluation *evaluation)
{
    double total = 0;
    for (size_t row = 0; row < instance->rows; row++)
        total += instance->stated_demands[row];
    for (size_t g = 0; g < instance->k; g++) {
        const size_t count = bucket_size(groups, g);
        long double load = 0;
        for (size_t m = 0; m < count; m++)
            load += instance->stated_demands[bucket_members(groups, g)[m]];
        const double capacity = stated_capacity(instance, g, plan->centers[g]);
        evaluation->loads[g] = (double)load;
        evaluation->capacities[g] = capacity;
        evaluation->used += count > 0;
        if (load > capacity + LOAD_ROUNDING * total * (double)count)
            group_breaks(&evaluation->violations, g, "capacity",
                         "its load is %.15g, over the capacity of %.15g", (double)load, capacity);
    }
}

static void judge_centers(const Instance *instance, const Plan *plan, const Buckets *groups,
                          Violations *violations)
{
    const size_t sites = instance->sites.count, centers = sites ? sites : instance->rows;
    bool *is_used = NEW(bool, centers);
    for (size_t g = 0; g < instance->k; g++) {
        const size_t center = plan->centers[g];
        if (bucket_size(groups, g) == 0)
            continue;
        if (center >= centers)
            group_breaks(violations, g, "center", "it has no centre");
        else if (!sites && plan->group_of[center] != g)
            group_breaks(violations, g, "own center", "its centre is not one of its rows");
        else if (sites && is_used[center])
            group_breaks(violations, g, "own site", "its site serves another group too");
        if (center < centers)
            is_used[center] = true;
    }
    free(is_used);
}

static void find_idle_sites(const Instance *instance, const Plan *plan, const Buckets *groups,
                            Evaluation *evaluation)
{
    const Sites *sites = &instance->sites;
    if (!sites->is_kept_open)
        return;
    bool *is_idle = CLONE(sites->is_kept_open, sites->count);
    for (size_t g = 0; g < instance->k; g++)
        if (bucket_size(groups, g) > 0 && plan->centers[g] < sites->count)
            is_idle[plan->centers[g]] = false;
    evaluation->idle_sites = NEW(size_t, sites->count);
    for (size_t site = 0; site < sites->count; site++)
        if (is_idle[site])
            evaluation->idle_sites[evaluation->idle_count++] = site;
    free(is_idle);
}

Evaluation judge_groups(const Instance *instance, const Plan *plan)
{
    Evaluation evaluation = {.distances = NEW(double, instance->rows),
                             .loads = NEW(double, instance->k),
                             .capacities = NEW(double, instance->k),
                             .costs = NEW(double, instance->k)};
    for (size_t row = 0; row < instance->rows; row++) {
        evaluation.distances[row] = NAN;
        if (plan->group_of[row] >= instance->k && !instance->may_leave_out)
            row_breaks(&evaluation.violations, row, "group", "it has no group");
    }
    Buckets groups = buckets_of(plan->group_of, instance->rows, instance->k);
    judge_loads(instance, plan, &groups, &evaluation);
    find_idle_sites(instance, plan, &groups, &evaluation);
    if (instance->stated_k && evaluation.used + evaluation.idle_count > instance->stated_k)
        plan_breaks(
            &evaluation.violations, "k", "there are %zu groups%s, but at most %zu may be used",
            evaluation.used + evaluation.idle_count,
            evaluation.idle_count ? " with the sites that are kept open" : "", instance->stated_k);
    if (instance->objective->center == CHOSEN_CENTER)
        judge_centers(instance, plan, &groups, &evaluation.violations);
    buckets_free(&groups);
    return evaluation;
}

static void find_center_distances(const Instance *instance, const size_t *members,
                                  const Distances *group, size_t center, double *distances)
{
    const Sites *sites = &instance->sites;
    if (center >= (sites->count ? sites->count : instance->rows))
        for (size_t m = 0; m < group->count; m++)
            distances[m] = NAN;
    else if (sites->distances)
        for (size_t m = 0; m < group->count; m++)
            distances[m] = sites->distances[center * instance->rows + members[m]];
    else
        distances_to(sites->count ? &sites->places : &instance->places, center, group, distances);
    for (size_t m = 0; m < group->count && !sites->count; m++)
        distances[m] = members[m] == center ? 0 : distances[m];
}

// Sums count from the first row, so that large coordinates lose no digits.
static void find_mean_distances(const Instance *instance, const size_t *members,
                                const Distances *group, Points mean, double *distances)
{
    double mass = 0;
    for (size_t m = 0; m < group->count && instance->objective->weighs_means; m++)
        mass += instance->weights[members[m]];
    for (size_t axis = 0; axis < mean.dimensions; axis++) {
        const double *values = group->points.coordinates + axis * group->count;
        double sum = 0;
        for (size_t m = 0; m < group->count; m++)
            sum += (mass > 0 ? instance->weights[members[m]] : 1) * (values[m] - *values);
        mean.coordinates[axis] = *values + sum / (mass > 0 ? mass : (double)group->count);
    }
    if (group->metric.kind == HAVERSINE && !normalize_point(&mean, 0))
        *mean.coordinates = 1;
    measure_points(&group->metric, &mean, 0, &group->points, distances);
}

static double cost_of_distance(DistanceCost cost, double distance)
{
    double value = cost.power == 1 ? distance : cost.power > 1;
    for (unsigned factor = 0; cost.power > 1 && factor < cost.power; factor++)
        value *= fmin(distance / cost.unit, cost.cap);
    return value;
}

// Returns the group's cost, without its fee.
static double judge_group(const Instance *instance, const Plan *plan, size_t g,
                          const size_t *members, size_t count, Evaluation *evaluation)
{
    const Objective *objective = instance->objective;
    Distances group = distances_subset(&instance->places, members, count);
    const size_t dimensions = group.points.dimensions;
    double *distances = NEW(double, count), total = 0;
    if (objective->center == CHOSEN_CENTER)
        find_center_distances(instance, members, &group, plan->centers[g], distances);
    else if (objective->center == MEAN_CENTER)
        find_mean_distances(instance, members, &group,
                            (Points){1, dimensions, evaluation->means + g * dimensions}, distances);
    else
        farthest_distances(&group, distances);
    for (size_t m = 0; m < count; m++) {
        const size_t row = members[m];
        const double cost =
            isinf(distances[m])
                ? INFINITY
                : instance->weights[row] * cost_of_distance(objective->cost, distances[m]);
        total = objective->aggregate == SUM ? total + cost : fmax(total, cost);
        evaluation->distances[row] = distances[m];
        if (isinf(distances[m]))
            row_breaks(&evaluation->violations, row, "reach", "its distance is inf");
    }
    free(distances);
    distances_free(&group);
    return total;
}

static void judge_cover(const Instance *instance, const Plan *plan, Evaluation *evaluation)
{
    long double total = 0, covered = 0;
    for (size_t row = 0; row < instance->rows; row++) {
        total += instance->stated_demands[row];
        covered += plan->group_of[row] < instance->k ? instance->stated_demands[row] : 0;
    }
    if (maximizes_cover(instance))
        evaluation->objective = (double)covered;
    else if (covered < total * (instance->cover_share - 1e-11))
        plan_breaks(&evaluation->violations, "cover",
                    "it covers %.10g of the demand of %.10g, which is under the %.10g%% of --cover",
                    (double)covered, (double)total, 100 * instance->cover_share);
}

Evaluation evaluate_clustering(const Instance *instance, const Plan *plan)
{
    ASSERT(instance->objective->center != NET_CENTER);
    Evaluation evaluation = judge_groups(instance, plan);
    if (instance->objective->center == MEAN_CENTER)
        evaluation.means = NEW(double, instance->k * instance->places.points.dimensions);
    const bool is_sum = instance->objective->aggregate == SUM;
    Buckets groups = buckets_of(plan->group_of, instance->rows, instance->k);
    double widest = 0;
    for (size_t g = 0; g < instance->k; g++) {
        if (bucket_size(&groups, g) == 0)
            continue;
        const size_t center = plan->centers[g];
        const double fee =
            instance->fee + (center < instance->sites.count ? instance->sites.fees[center] : 0);
        const double cost = judge_group(instance, plan, g, bucket_members(&groups, g),
                                        bucket_size(&groups, g), &evaluation);
        evaluation.costs[g] = is_sum ? cost + fee : cost;
        evaluation.objective += is_sum ? cost + fee : fee;
        widest = is_sum ? 0 : fmax(widest, cost);
    }
    evaluation.objective += widest;
    for (size_t s = 0; s < evaluation.idle_count; s++)
        evaluation.objective += instance->fee + instance->sites.fees[evaluation.idle_sites[s]];
    if (instance->objective->is_covering)
        judge_cover(instance, plan, &evaluation);
    buckets_free(&groups);
    return evaluation;
}

void evaluation_free(Evaluation *evaluation)
{
    FREE_ALL(evaluation->distances, evaluation->loads, evaluation->capacities, evaluation->costs,
             evaluation->means, evaluation->idle_sites);
    violations_free(&evaluation->violations);
}
