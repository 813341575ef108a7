#include "metric.h"

#include "base/memory.h"

#include <math.h>

// (asin(t) - t) / t^3 as a polynomial in t^2: the Taylor series, economised by Chebyshev's method
// for t^2 up to 1/2. The arcsine's relative error is 2.2e-16.
static const double ARCSINE[] = {
    0.16666666666666657,  0.0750000000001052,   0.044642857120591614, 0.030381946308487458,
    0.022372076975934914, 0.017354959478258897, 0.01392612684348443,  0.012027056218379902,
    0.0055571599446756,   0.035808952975294614, -0.1262343628704168,  0.49466275045887054,
    -1.32937985806961,    2.700434763636163,    -3.9036838450122584,  3.870992003410193,
    -2.3502692453285903,  0.6800344496293879,
};

// Reduces the angle exactly, so that 180 and -180, or two names of a pole, are the same point.
static double sine_of_degrees(double degrees, int quarter_turns)
{
    int quadrant = 0;
    const double rest = remquo(degrees, 90, &quadrant) * (M_PI / 180);
    const unsigned turn = (unsigned)(quadrant + quarter_turns);
    const double value = turn & 1 ? cos(rest) : sin(rest);
    return turn & 2 ? -value : value;
}

void set_place(Points *points, size_t point, double latitude, double longitude)
{
    const double from_axis = sine_of_degrees(latitude, 1);
    longitude = remainder(longitude, 360);
    points->coordinates[point] = from_axis * sine_of_degrees(longitude, 1);
    points->coordinates[points->count + point] = from_axis * sine_of_degrees(longitude, 0);
    points->coordinates[2 * points->count + point] = sine_of_degrees(latitude, 0);
}

bool normalize_point(Points *points, size_t point)
{
    double length = 0;
    for (size_t axis = 0; axis < points->dimensions; axis++)
        length = hypot(length, points->coordinates[axis * points->count + point]);
    for (size_t axis = 0; length > 0 && axis < points->dimensions; axis++)
        points->coordinates[axis * points->count + point] /= length;
    return length > 0;
}

// Four interleaved sums, because one chain of multiplications would leave the processor waiting.
INLINE double arcsine_of_root(double square)
{
    const double *c = ARCSINE, second = square * square, step = second * second;
    const double a = c[0] + step * (c[4] + step * (c[8] + step * (c[12] + step * c[16])));
    const double b = c[1] + step * (c[5] + step * (c[9] + step * (c[13] + step * c[17])));
    const double d = c[2] + step * (c[6] + step * (c[10] + step * c[14]));
    const double e = c[3] + step * (c[7] + step * (c[11] + step * c[15]));
    const double root = sqrt(square);
    return root + root * square * (a + square * b + second * (d + square * e));
}

// Beyond a quarter circle, the chord to the antipode is the more exact.
VECTORIZED static void measure_arcs(double radius, const Points *from, size_t point,
                                    const Points *to, double *restrict distances)
{
    const double *origin = from->coordinates + point;
    const double x = origin[0], y = origin[from->count], z = origin[2 * from->count];
    const double *xs = to->coordinates, *ys = xs + to->count, *zs = ys + to->count;
    for (size_t j = 0, count = to->count; j < count; j++) {
        const bool is_near = x * xs[j] + y * ys[j] + z * zs[j] >= 0;
        const double side = is_near ? 1 : -1;
        const double dx = x - side * xs[j], dy = y - side * ys[j], dz = z - side * zs[j];
        const double angle = 2 * arcsine_of_root((dx * dx + dy * dy + dz * dz) / 4);
        distances[j] = radius * (is_near ? angle : M_PI - angle);
    }
}

// The commonest case, in one pass, with the same bits as the next.
VECTORIZED static void measure_in_plane(const Points *from, size_t point, const Points *to,
                                        double *restrict distances)
{
    const double x = from->coordinates[point], y = from->coordinates[from->count + point];
    const double *xs = to->coordinates, *ys = xs + to->count;
    for (size_t j = 0, count = to->count; j < count; j++)
        distances[j] = sqrt((x - xs[j]) * (x - xs[j]) + (y - ys[j]) * (y - ys[j]));
}

VECTORIZED static void measure_by_axes(MetricKind kind, const Points *from, size_t point,
                                       const Points *to, double *restrict distances)
{
    const size_t count = to->count;
    CLEAR(distances, count);
    for (size_t axis = 0; axis < to->dimensions; axis++) {
        const double x = from->coordinates[axis * from->count + point];
        const double *xs = to->coordinates + axis * count;
        if (kind == MANHATTAN)
            for (size_t j = 0; j < count; j++)
                distances[j] += fabs(x - xs[j]);
        else if (kind == CHEBYSHEV)
            for (size_t j = 0; j < count; j++)
                distances[j] = MAX(distances[j], fabs(x - xs[j]));
        else
            for (size_t j = 0; j < count; j++)
                distances[j] += (x - xs[j]) * (x - xs[j]);
    }
    for (size_t j = 0; kind == EUCLIDEAN && j < count; j++)
        distances[j] = sqrt(distances[j]);
    for (size_t j = 0; kind == COSINE && j < count; j++)
        distances[j] = MIN(distances[j] / 2, 2);
}

// Differences are taken as fractions of the largest, so that no power overflows.
static void measure_minkowski(double power, const Points *from, size_t point, const Points *to,
                              double *distances)
{
    measure_by_axes(CHEBYSHEV, from, point, to, distances);
    for (size_t j = 0; j < to->count; j++) {
        double sum = 0;
        for (size_t axis = 0; distances[j] > 0 && axis < to->dimensions; axis++) {
            const double difference = from->coordinates[axis * from->count + point] -
                                      to->coordinates[axis * to->count + j];
            sum += pow(fabs(difference) / distances[j], power);
        }
        distances[j] *= pow(sum, 1 / power);
    }
}

void measure_points(const Metric *metric, const Points *from, size_t point, const Points *to,
                    double *distances)
{
    if (metric->kind == HAVERSINE)
        measure_arcs(metric->radius, from, point, to, distances);
    else if (metric->kind == EUCLIDEAN && to->dimensions == 2)
        measure_in_plane(from, point, to, distances);
    else if (metric->kind == MINKOWSKI)
        measure_minkowski(metric->power, from, point, to, distances);
    else
        measure_by_axes(metric->kind, from, point, to, distances);
}
