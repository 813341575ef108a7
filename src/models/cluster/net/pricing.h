// Where on the net would a facility gain most, if customers paid it these prices? Branch and bound
// on boxes of segments, and then on halves of segments. Distance is convex, so its tangent at a
// region's middle understates it, and with that in its place the gain is greatest at a corner.
#pragma once

#include "locate.h"
#include "methods/budget.h"

// Some customers, each with their price less their cost.
typedef struct {
    const uint32_t *rows;
    double *profits;
    size_t count;
} Bids;

typedef struct {
    const Problem *problem;
    const double *prices;
    const bool *is_tied; // such a customer bids even at a loss; may be NULL
    // A bound on a facility's gain, which must truly be convex in the profits and never fall as
    // they rise. It may be rough where it is below `enough`. Each job of the search has an
    // appraiser of its own.
    double (*appraise)(void *appraiser, const Bids *bids, double enough, double *work);
    void *(*new_appraiser)(const void *context);
    void (*free_appraiser)(void *appraiser);
    const void *context;
    double tolerance; // so small a gain does not matter
} SpotQuery;

typedef struct {
    Spot
        *spots; // for each neighbourhood in which there is a gain, one that has nearly the greatest
    size_t count, capacity;
    double ceiling; // no spot gains more; at least 0, and infinite if the budget ended first
    double work;
} Survey;

Survey scout(const SpotQuery *query, const Budget *budget);
