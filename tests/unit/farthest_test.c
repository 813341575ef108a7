// The farthest rows, and the sums of a large group's pairs, agree with measuring every pair.
#include "base/memory.h"
#include "base/rng.h"
#include "expect.h"
#include "geo/farthest.h"
#include "models/partition/evaluate.h"

#include <math.h>

enum { TRIALS = 60, MOST_ROWS = 900, LARGE_GROUP = 4500 };

static Distances draw_points(size_t count, Rng *rng)
{
    const MetricKind kinds[] = {EUCLIDEAN, SQEUCLIDEAN, MANHATTAN, CHEBYSHEV};
    const size_t dimensions = 1 + rng_below(rng, 3), variety = rng_chance(rng, 0.3) ? 3 : 1000;
    double *coordinates = NEW(double, dimensions *count);
    for (size_t i = 0; i < dimensions * count; i++)
        coordinates[i] = (double)rng_below(rng, variety) / 7;
    return (Distances){.count = count,
                       .metric.kind = kinds[rng_below(rng, LENGTH(kinds))],
                       .points = {count, dimensions, coordinates},
                       .rounding = (Rounding)rng_below(rng, 3),
                       .is_squared = rng_chance(rng, 0.2)};
}

// Returns the greatest of a row's distances, and gives their sum.
static double scan_row(const Distances *rows, size_t row, double *sum)
{
    double *values = NEW(double, rows->count), greatest = 0;
    distances_from(rows, row, rows, values);
    *sum = 0;
    for (size_t other = 0; other < rows->count; other++) {
        greatest = fmax(greatest, values[other]);
        *sum += values[other];
    }
    free(values);
    return greatest;
}

static void test_farthest(size_t trial, Rng *rng)
{
    Distances rows = draw_points(1 + rng_below(rng, MOST_ROWS), rng);
    double *farthest = NEW(double, rows.count), diameter = 0, sum = 0;
    farthest_distances(&rows, farthest);
    for (size_t row = 0; row < rows.count; row++) {
        EXPECT(farthest[row] == scan_row(&rows, row, &sum), "trial %zu, row %zu", trial, row);
        diameter = fmax(diameter, farthest[row]);
    }
    EXPECT(farthest_pair(&rows).distance == diameter, "trial %zu", trial);
    free(farthest);
    distances_free(&rows);
}

static void test_large_group(Rng *rng)
{
    Distances rows = draw_points(LARGE_GROUP, rng);
    Label *labels = NEW(Label, rows.count);
    const Instance instance = {
        &rows, rows.count, 1, 1, (Size[]){{1, LARGE_GROUP}}, .maximize = false};
    PartitionEvaluation evaluation = evaluate_partition(&instance, labels, 1, 2);
    for (size_t row = 0; row < rows.count; row += 7) {
        double sum = 0;
        EXPECT(evaluation.farthest[row] == scan_row(&rows, row, &sum) &&
                   fabs(evaluation.row_costs[row] - sum) <= 1e-11 * sum,
               "row %zu", row);
    }
    partition_evaluation_free(&evaluation);
    free(labels);
    distances_free(&rows);
}

int main(void)
{
    Rng rng = rng_seeded(1);
    for (size_t trial = 0; trial < TRIALS; trial++)
        test_farthest(trial, &rng);
    test_large_group(&rng);
}
