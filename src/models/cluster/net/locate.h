// The best spot on the net for one group of customers. Their cost is convex in the plane, so each
// tangent rules out a half of it, and with that whole boxes of segments (Kelley's cutting planes).
#pragma once

#include "geo/net.h"
#include "models/cluster/instance.h"

typedef struct {
    const double *xs, *ys, *weights;
    size_t count;
} Crowd;

typedef struct {
    Spot spot;
    double cost;
    double work;
} Location;

// No spot costs less by more than the tolerance, a share of the cost; and the hint, which may be
// NOWHERE, stays unless one does.
Location locate(const Net *net, const Crowd *crowd, Spot hint, double tolerance);

typedef struct {
    Spot spot;
    Point point; // a customer's own, if the spot is there but for rounding
} Center;

// The best for all rows of the problem, to the last digit.
Center center_of(const Problem *group);

Locator locator_on(const Net *net);

static inline const Net *net_of(const Problem *problem)
{
    return problem->locator.context;
}

static inline Crowd crowd_of(const Problem *problem)
{
    const double *xs = problem->places.points.coordinates;
    return (Crowd){xs, xs + problem->rows, problem->weights, problem->rows};
}

// Copies these rows into room for three numbers each.
Crowd gather_crowd(const Problem *problem, const uint32_t *rows, size_t count, double *room);

static inline double cost_from(const Problem *problem, size_t row, Point point)
{
    return problem->weights[row] *
           length_of(minus(point_among(&problem->places.points, row), point),
                     net_of(problem)->metric);
}
