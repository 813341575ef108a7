// The best spot on the net for one group of customers. Their cost is convex in the plane, so each
// tangent rules out a half of it, and with that whole boxes of segments (Kelley's cutting planes).
#pragma once

#include "geo/net.h"
#include "models/cluster/instance.h"

typedef struct {
    const double *xs, *ys, *weights;
    size_t count;
} Customers;

typedef struct {
    Spot spot;
    double cost;
    double work;
} Location;

// No spot costs less by more than the tolerance, a share of the cost; and the hint, which may be
// NOWHERE, stays unless one does.
Location locate(const Net *net, const Customers *customers, Spot hint, double tolerance);

typedef struct {
    Spot spot;
    Point point; // a customer's own, if the spot is there but for rounding
} Center;

// The best for all rows of the problem, to the last digit.
Center center_of(const Instance *group);

static inline Customers customers_of(const Instance *instance)
{
    const double *xs = instance->places.points.coordinates;
    return (Customers){xs, xs + instance->rows, instance->weights, instance->rows};
}

// Copies these rows into room for three numbers each.
Customers gather_customers(const Instance *instance, const uint32_t *rows, size_t count,
                           double *room);

static inline double cost_from(const Instance *instance, size_t row, Point point)
{
    return instance->weights[row] *
           length_of(minus(point_among(&instance->places.points, row), point),
                     instance->net->metric);
}
