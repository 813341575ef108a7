#include "choice.h"

#include "base/memory.h"
#include "dominance.h"

#include <math.h>

// Laumanns, Thiele, Deb and Zitzler (2002).
uint32_t *thin_by_boxes(const Vectors *front, const double *sizes)
{
    const size_t count = front->count, dimensions = front->dimensions;
    const Vectors boxes = {NEW(double, count *dimensions), count, dimensions};
    double *distances = NEW(double, count);
    for (size_t v = 0; v < count; v++)
        for (size_t d = 0; d < dimensions; d++) {
            const double value = vector_at(front, v)[d],
                         scaled = sizes[d] > 0 ? value / sizes[d] : INFINITY;
            // 0.3 starts a box of size 0.1, although in binary it is a little short.
            const double box = floor(scaled + 1e-15 * fabs(scaled));
            vector_at(&boxes, v)[d] = isfinite(scaled) ? box : value;
            distances[v] += isfinite(scaled) ? (scaled - box) * (scaled - box) : 0;
        }
    uint32_t *is_kept = rank_vectors(&boxes, false, false, 1);
    size_t *box_of = NEW(size_t, count), *nearest = NEW(size_t, count);
    free(distinct_vectors(&boxes, box_of).values);
    for (size_t v = 0; v < count; v++)
        nearest[v] = NONE;
    for (size_t v = 0; v < count; v++)
        if (nearest[box_of[v]] == NONE || distances[v] < distances[nearest[box_of[v]]])
            nearest[box_of[v]] = v;
    for (size_t v = 0; v < count; v++)
        is_kept[v] = is_kept[v] && nearest[box_of[v]] == v;
    FREE_ALL(boxes.values, distances, box_of, nearest);
    return is_kept;
}

size_t find_knee(const Vectors *front, bool *bends)
{
    static const double NOISE = 1e-12;
    double *sums = NEW(double, front->count);
    for (size_t d = 0; d < front->dimensions; d++) {
        double low = INFINITY, high = -INFINITY;
        for (size_t v = 0; v < front->count; v++) {
            const double value = vector_at(front, v)[d];
            low = isfinite(value) ? MIN(low, value) : low;
            high = isfinite(value) ? MAX(high, value) : high;
        }
        for (size_t v = 0; v < front->count; v++) {
            const double value = vector_at(front, v)[d];
            sums[v] += !isfinite(value) ? INFINITY : high > low ? (value - low) / (high - low) : 0;
        }
    }
    size_t knee = 0;
    for (size_t v = 1; v < front->count; v++)
        knee = sums[v] < sums[knee] - NOISE ? v : knee;
    *bends = front->dimensions != 2 || sums[knee] < 1 - NOISE;
    free(sums);
    return knee;
}
