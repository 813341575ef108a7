#include "mean.h"

#include "base/memory.h"
#include "base/sort.h"
#include "objective.h"

void measure_from_mean_of(const Instance *instance, const size_t *members, size_t count,
                          double *distances)
{
    const Points *points = &instance->places.points;
    Points mean = {1, points->dimensions, NEW(double, points->dimensions)};
    double mass = 0;
    for (size_t m = 0; m < count && instance->objective->weighs_means; m++)
        mass += instance->weights[members[m]];
    for (size_t axis = 0; axis < points->dimensions; axis++) {
        const double *values = points->coordinates + axis * points->count, first = values[*members];
        for (size_t m = 0; m < count; m++)
            mean.coordinates[axis] +=
                (mass > 0 ? instance->weights[members[m]] : 1) * (values[members[m]] - first);
        mean.coordinates[axis] = first + mean.coordinates[axis] / (mass > 0 ? mass : (double)count);
    }
    if (instance->places.metric.kind == HAVERSINE && !normalize_point(&mean, 0))
        mean.coordinates[0] = 1;
    measure_points(&instance->places.metric, &mean, 0, points, distances);
    free(mean.coordinates);
}

void measure_from_mean(const Instance *group, size_t center, double *distances)
{
    (void)center;
    size_t *all = new_sequence(group->rows);
    measure_from_mean_of(group, all, group->rows, distances);
    free(all);
}
