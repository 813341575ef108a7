// Each row's neighbours are at their true distances, and no other is within its horizon.
#include "base/memory.h"
#include "base/rng.h"
#include "expect.h"
#include "geo/nearest.h"

#include <math.h>

enum { TRIALS = 42 };

// Half of the points crowd together.
static Distances draw_points(size_t count, size_t dimensions, Metric metric, Rng *rng)
{
    Distances points = {.count = count,
                        .metric = metric,
                        .points = {count, dimensions, NEW(double, count *dimensions)}};
    for (size_t p = 0; p < count; p++) {
        for (size_t axis = 0; axis < dimensions; axis++)
            points.points.coordinates[axis * count + p] =
                p % 2 ? 100 * rng_unit(rng) - 50 : (double)(1 + rng_below(rng, 9));
        if (metric.kind >= COSINE)
            normalize_point(&points.points, p);
    }
    return points;
}

int main(void)
{
    for (size_t trial = 0; trial < TRIALS; trial++) {
        Rng rng = rng_seeded(trial);
        const Metric metric = {(MetricKind)(EUCLIDEAN + trial % 7), 3, 10};
        const size_t dimensions = metric.kind == HAVERSINE ? 3 : 1 + rng_below(&rng, 4),
                     count = 50 + rng_below(&rng, 1500), wanted = 1 + rng_below(&rng, 50);
        Distances from = draw_points(200, dimensions, metric, &rng),
                  to = draw_points(count, dimensions, metric, &rng);
        from.rounding = (Rounding)(trial % 3);
        Neighbours near =
            nearest_points(&from, &to, wanted, 1, &(Budget){.deadline = INFINITY, .threads = 2});
        size_t beyond = 0;
        double *distances = NEW(double, count);
        for (size_t row = 0; row < from.count; row++) {
            distances_from(&from, row, &to, distances);
            for (const Neighbour *other = near.lists + row * wanted;
                 other < near.lists + (row + 1) * wanted; other++) {
                EXPECT(other->distance == float_below(distances[other->index]), "trial %zu", trial);
                beyond += other->distance > near.horizons[row];
                distances[other->index] = INFINITY;
            }
            for (size_t other = 0; other < count; other++)
                EXPECT(distances[other] >= near.horizons[row], "trial %zu", trial);
        }
        EXPECT(10 * beyond < from.count * wanted, "trial %zu: %zu neighbours are in doubt", trial,
               beyond);
        free(distances);
        neighbours_free(&near);
        distances_free(&from);
        distances_free(&to);
    }
}
