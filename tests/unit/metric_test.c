// Each metric agrees with its textbook formula in long double.
#include "base/rng.h"
#include "expect.h"
#include "geo/metric.h"

#include <math.h>

enum { COUNT = 150, AXES = 3 };

static const long double RADIANS_PER_DEGREE = M_PIl / 180;

// Vincenty's form, which is exact at all angles.
static long double angle_between(const double *a, const double *b)
{
    const long double p = a[0] * RADIANS_PER_DEGREE, q = b[0] * RADIANS_PER_DEGREE;
    const long double turn = ((long double)a[1] - b[1]) * RADIANS_PER_DEGREE;
    return atan2l(hypotl(cosl(q) * sinl(turn), cosl(p) * sinl(q) - sinl(p) * cosl(q) * cosl(turn)),
                  sinl(p) * sinl(q) + cosl(p) * cosl(q) * cosl(turn));
}

static void measures_the_sphere(Rng *rng)
{
    double places[COUNT][2] = {{90, 0}, {90, 77}, {-90, 5}, {0, 180}, {0, -180}, {0, 0}, {0, 360}};
    double coordinates[AXES * COUNT], distances[COUNT];
    Points points = {COUNT, AXES, coordinates};
    for (size_t i = 7; i < COUNT; i++) {
        const double nudge = rng_chance(rng, 0.5) ? 0 : pow(10, -10 * rng_unit(rng));
        const bool is_antipode = i % 2 == 0;
        places[i][0] = is_antipode ? -places[i - 1][0] : 180 * rng_unit(rng) - 90;
        places[i][1] = is_antipode ? places[i - 1][1] - 180 + nudge : 360 * rng_unit(rng) - 180;
    }
    for (size_t i = 0; i < COUNT; i++)
        set_place(&points, i, places[i][0], places[i][1]);
    for (size_t i = 0; i < COUNT; i++) {
        measure_points(&(Metric){HAVERSINE, 0, 1}, &points, i, &points, distances);
        EXPECT(distances[i] == 0, "place %zu", i);
        for (size_t j = 0; j < COUNT; j++)
            EXPECT(fabsl(distances[j] - angle_between(places[i], places[j])) < 2e-15, "%zu %zu", i,
                   j);
    }
}

static long double by_the_book(Metric metric, const double *a, const double *b)
{
    long double sums[4] = {0}, largest = 0, dot = 0, a_square = 0, b_square = 0;
    for (size_t at = 0; at < (size_t)AXES * COUNT; at += COUNT) {
        const long double difference = fabsl((long double)a[at] - b[at]);
        sums[1] += difference;
        sums[2] += difference * difference;
        sums[3] += powl(difference, metric.power);
        largest = fmaxl(largest, difference);
        dot += (long double)a[at] * b[at];
        a_square += (long double)a[at] * a[at];
        b_square += (long double)b[at] * b[at];
    }
    switch (metric.kind) {
    case EUCLIDEAN: return sqrtl(sums[2]);
    case SQEUCLIDEAN: return sums[2];
    case MANHATTAN: return sums[1];
    case CHEBYSHEV: return largest;
    case MINKOWSKI: return powl(sums[3], 1 / (long double)metric.power);
    default: return 1 - dot / sqrtl(a_square * b_square);
    }
}

static void measures_space(Metric metric, Rng *rng)
{
    double given[AXES * COUNT], coordinates[AXES * COUNT], distances[COUNT];
    Points points = {COUNT, AXES, coordinates};
    for (size_t c = 0; c < LENGTH(given); c++)
        coordinates[c] = given[c] = 2000 * rng_unit(rng) - 1000;
    for (size_t i = 0; metric.kind == COSINE && i < COUNT; i++)
        normalize_point(&points, i);
    for (size_t i = 0; i < COUNT; i += 7) {
        measure_points(&metric, &points, i, &points, distances);
        for (size_t j = 0; j < COUNT; j++) {
            const long double expected = by_the_book(metric, given + i, given + j);
            EXPECT(fabsl(distances[j] - expected) < 1e-14 * (1 + expected), "metric %u",
                   metric.kind);
        }
    }
}

int main(void)
{
    Rng rng = rng_seeded(1);
    measures_the_sphere(&rng);
    for (MetricKind kind = EUCLIDEAN; kind <= COSINE; kind++)
        measures_space((Metric){kind, 3.5, 0}, &rng);
    measures_space((Metric){MINKOWSKI, 400, 0}, &rng);
    return EXIT_SUCCESS;
}
