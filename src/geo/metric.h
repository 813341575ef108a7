// Distances from one point to many.
#pragma once

#include "base/base.h"

typedef enum {
    NO_METRIC,
    EUCLIDEAN,
    SQEUCLIDEAN,
    MANHATTAN,
    CHEBYSHEV,
    MINKOWSKI,
    COSINE,   // between unit vectors
    HAVERSINE // between unit vectors too, which need no trigonometry for each pair
} MetricKind;

typedef struct {
    MetricKind kind;
    double power, radius;
} Metric;

typedef struct {
    size_t count, dimensions;
    double *coordinates; // axis by axis
} Points;

// Puts a place, given in degrees, on the unit sphere.
void set_place(Points *points, size_t point, double latitude, double longitude);
// Scales a point to length 1; false for the origin.
bool normalize_point(Points *points, size_t point);

void measure_points(const Metric *metric, const Points *from, size_t point, const Points *to,
                    double *distances);
