// The capacitated centred clustering problem: the least sum of distances to the groups' means.
#include "models/cluster/objective.h"
#include "base/memory.h"
#include "base/sort.h"
#include "solve.h"

// On a sphere, the mean is lifted to the surface.
static void measure_from_mean_of(const Instance *instance, const size_t *members, size_t count,
                                 double *distances)
{
    const Points *points = &instance->places.points;
    Points mean = {1, points->dimensions, NEW(double, points->dimensions)};
    for (size_t axis = 0; axis < points->dimensions; axis++) {
        const double *values = points->coordinates + axis * points->count, first = values[*members];
        for (size_t m = 0; m < count; m++)
            mean.coordinates[axis] += values[members[m]] - first;
        mean.coordinates[axis] = first + mean.coordinates[axis] / (double)count;
    }
    if (instance->places.metric.kind == HAVERSINE && !normalize_point(&mean, 0))
        mean.coordinates[0] = 1;
    measure_points(&instance->places.metric, &mean, 0, points, distances);
    free(mean.coordinates);
}

static void measure_from_mean(const Instance *group, size_t center, double *distances)
{
    (void)center;
    size_t *all = new_sequence(group->rows);
    measure_from_mean_of(group, all, group->rows, distances);
    free(all);
}

const Objective CENTROID_OBJECTIVE = {
    .name = "centroid",
    .center = MEAN_CENTER,
    .aggregate = SUM,
    .cost.power = 1,
    .measure = measure_from_mean,
    .measure_around = measure_from_mean_of,
    .solve = solve_centroid,
    .may_relax_k = true,
};
