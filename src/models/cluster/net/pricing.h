// The pricing problem: the spot p at which a facility gains most from the profits u_i - weight_i
// distance(i, p). Branch and bound on boxes of segments, and then on halves of segments. Distance
// is convex, so its tangent at a piece's middle understates it, and with that in its place the gain
// is greatest at a corner.
#pragma once

#include "methods/budget.h"
#include "models/cluster/instance.h"

// Some customers, each with their dual less their cost.
typedef struct {
    const uint32_t *rows;
    double *profits;
    size_t count;
} Profits;

typedef struct {
    const Instance *instance;
    const double *duals;
    const bool *is_tied; // such a customer counts even at a loss; may be NULL
    // A bound on a facility's gain, which must truly be convex in the profits and never fall as
    // they rise. It may be rough where it is below `enough`. Each job of the search has an
    // oracle of its own.
    double (*bound_gain)(void *oracle, const Profits *profits_at, double enough, double *work);
    void *(*new_oracle)(const void *context);
    void (*free_oracle)(void *oracle);
    const void *context;
    double tolerance; // so small a gain does not matter
} SpotQuery;

typedef struct {
    Spot
        *spots; // for each neighbourhood in which there is a gain, one that has nearly the greatest
    size_t count, capacity;
    double ceiling; // no spot gains more; at least 0, and infinite if the budget ended first
    double work;
} PricedSpots;

PricedSpots price_spots(const SpotQuery *query, const Budget *budget);
