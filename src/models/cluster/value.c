#include "value.h"

#include "base/memory.h"

#include <math.h>

enum { SMALL_GROUP = 128 };

Problem group_problem(const Problem *problem, const size_t *members, size_t count, size_t center)
{
    size_t *rows = CLONE(members, count);
    const Problem group =
        problem_part(problem, &(Part){.rows = rows,
                                      .row_count = count,
                                      .sites = &center,
                                      .site_count = problem->sites.count && center != NONE});
    free(rows);
    return group;
}

// On a sphere, the mean is lifted to the surface.
static void measure_from_mean(const Problem *group, double *distances, double *mean)
{
    const Points *points = &group->places.points;
    Points center = {1, points->dimensions, NEW(double, points->dimensions)};
    for (size_t axis = 0; axis < points->dimensions; axis++) {
        const double *values = points->coordinates + axis * points->count;
        for (size_t m = 0; m < points->count; m++)
            center.coordinates[axis] += values[m] - values[0];
        center.coordinates[axis] = values[0] + center.coordinates[axis] / (double)points->count;
    }
    if (group->places.metric.kind == HAVERSINE && !normalize_point(&center, 0))
        center.coordinates[0] = 1;
    measure_points(&group->places.metric, &center, 0, points, distances);
    if (mean)
        COPY(mean, center.coordinates, center.dimensions);
    free(center.coordinates);
}

static void keep_greatest(double *restrict greatest, const double *restrict values, size_t count)
{
    for (size_t i = 0; i < count; i++)
        greatest[i] = MAX(greatest[i], values[i]);
}

static bool obeys_triangles(const Distances *places)
{
    const MetricKind kind = places->metric.kind;
    return !places->rounding && !places->pair_weight &&
           (kind == EUCLIDEAN || kind == MANHATTAN || kind == CHEBYSHEV || kind == HAVERSINE);
}

// The outermost rows come first. No later one can matter once each row's farthest so far is beyond
// its way to the middle and out again.
static void measure_farthest(const Problem *group, double *farthest)
{
    const size_t count = group->rows;
    const bool may_stop = count > SMALL_GROUP && obeys_triangles(&group->places);
    double *distances = NEW(double, count), *radii = NEW(double, count);
    size_t *all = new_sequence(count);
    Ranked *order = NEW(Ranked, count);
    if (may_stop)
        distances_to_center(group, central_row(group, all, count, SMALL_GROUP / 4), radii);
    for (size_t m = 0; m < count; m++)
        order[m] = (Ranked){-radii[m], m};
    sort_ranked(order, may_stop ? count : 0);
    for (size_t m = 0, settled = 0; m < count && settled < count; m++) {
        distances_to_center(group, order[m].index, distances);
        keep_greatest(farthest, distances, count);
        while (may_stop && settled < count &&
               farthest[settled] >= (radii[settled] - order[m].key) * (1 + 1e-12))
            settled++;
    }
    FREE_ALL(distances, radii, all, order);
}

double measure_group(const Problem *problem, const size_t *members, size_t count, size_t center,
                     double *distances, double *mean)
{
    Problem group = group_problem(problem, members, count, center);
    double *found = NEW(double, count), cost = 0;
    size_t place = 0;
    while (problem->objective == MEDIAN && !problem->sites.count && members[place] != center)
        place++;
    if (problem->objective == MEDIAN)
        distances_to_center(&group, place, found);
    else if (problem->objective == CENTROID)
        measure_from_mean(&group, found, mean);
    else if (problem->objective == LOCATED)
        problem->locator.measure(&group, found);
    else
        measure_farthest(&group, found);
    for (size_t m = 0; m < count; m++) {
        const double own = cost_at(&group, m, found[m]);
        cost = problem->objective == DIAMETER ? MAX(cost, own) : cost + own;
    }
    if (distances)
        COPY(distances, found, count);
    free(found);
    problem_free(&group);
    return cost;
}

void value_plan(const Problem *problem, Plan *plan, double *costs)
{
    Buckets groups = buckets_of(plan->group_of, problem->rows, problem->k);
    const bool is_sum = problem->objective != DIAMETER;
    double sum = 0, widest = 0;
    for (size_t g = 0; g < problem->k; g++) {
        const size_t count = bucket_size(&groups, g), center = plan->centers[g];
        const double cost =
            count ? measure_group(problem, bucket_members(&groups, g), count, center, NULL, NULL)
                  : 0;
        const double fee = count ? fee_of(problem, center) + group_fee(problem, g) : 0;
        sum += is_sum ? cost + fee : fee;
        widest = MAX(widest, cost);
        plan->centers[g] = count && problem->objective == MEDIAN ? center : NONE;
        if (costs)
            costs[g] = is_sum ? cost + fee : cost;
    }
    plan->objective = is_sum ? sum : sum + widest;
    buckets_free(&groups);
}

size_t central_row(const Problem *problem, const size_t *members, size_t count, size_t sample)
{
    Problem group = group_problem(problem, members, count, NONE);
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
    problem_free(&group);
    return members[best];
}
