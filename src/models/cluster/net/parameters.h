// The tuning numbers of netfac's strategy. Shares of work are of net_work.
#pragma once

#include "methods/budget.h"
#include "models/cluster/instance.h"

// Of the same form as default_work.
static inline double net_work(const Instance *instance, const Budget *budget)
{
    const double rows = (double)instance->rows;
    return budget->effort * (fmin(1e7 * rows, 4e8) + 5e7 * sqrt(rows) + 5e4 * rows);
}

// In customers.
enum {
    TINY_ROWS = 60,        // need no dive
    SMALL_ROWS = 300,      // are mostly proven by default
    LARGEST_PROOF = 3000,  // that --exact tries
    LARGEST_BOUND = 500000 // for a bound, which takes about 1.5 kB for each
};

// For the first search and the first dive, in a small problem and in any other; and for the bound.
static const double SMALL_SEARCH_SHARE = 0.03, SMALL_DIVE_SHARE = 0.1;
static const double SEARCH_SHARE = 0.15, DIVE_SHARE = 0.7, BOUND_SHARE = 0.4;
// With capacities and up to so many customers, there are so many fresh starts, each with this
// share.
enum { MOST_FRESH_ROWS = 3000, FRESH_STARTS = 3 };
static const double FRESH_SHARE = 0.3;
// Under -t, the stages end after these shares of the time.
static const double NEAREST_ROAD_TIME = 0.1, SEARCH_TIME = 0.25, DIVE_TIME = 0.6, BOUND_TIME = 0.85;

// Turns double, and by default end before the limit. Later ones also dive, for half as long. With
// --exact, the proof gets a multiple of its turn.
static const double FIRST_TURN = 0.08, TURN_LIMIT = 0.5, EXACT_FACTOR = 8;
