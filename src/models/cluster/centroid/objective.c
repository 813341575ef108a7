// The capacitated centred clustering problem: the least sum of distances to the groups' means.
#include "models/cluster/objective.h"
#include "base/memory.h"
#include "solve.h"

// On a sphere, the mean is lifted to the surface.
static void measure_from_mean(const Instance *group, size_t center, double *distances)
{
    (void)center;
    const Points *points = &group->places.points;
    Points mean = {1, points->dimensions, NEW(double, points->dimensions)};
    for (size_t axis = 0; axis < points->dimensions; axis++) {
        const double *values = points->coordinates + axis * points->count;
        for (size_t m = 0; m < points->count; m++)
            mean.coordinates[axis] += values[m] - values[0];
        mean.coordinates[axis] = values[0] + mean.coordinates[axis] / (double)points->count;
    }
    if (group->places.metric.kind == HAVERSINE && !normalize_point(&mean, 0))
        mean.coordinates[0] = 1;
    measure_points(&group->places.metric, &mean, 0, points, distances);
    free(mean.coordinates);
}

const Objective CENTROID_OBJECTIVE = {
    .name = "centroid",
    .center = MEAN_CENTER,
    .aggregate = SUM,
    .cost.power = 1,
    .measure = measure_from_mean,
    .solve = solve_centroid,
    .may_relax_k = true,
};
