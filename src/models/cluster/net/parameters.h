// The tuning numbers of netfac's strategy. Shares of work are of net_work.
#pragma once

#include "methods/budget.h"
#include "models/cluster/instance.h"

// As default_work: for each customer of a small problem, at most, for each root, and for each.
static inline double net_work(const Instance *instance, const Budget *budget)
{
    const double rows = (double)instance->rows;
    return budget->effort * (fmin(1e7 * rows, 4e8) + 5e7 * sqrt(rows) + 5e4 * rows);
}

// In customers. A tiny problem needs no dive, a small one is mostly proven by default, and --exact
// tries up to the third. Duals take about 1.5 kB for each customer, which sets the last.
enum { TINY_ROWS = 60, SMALL_ROWS = 300, LARGEST_PROOF = 3000, MOST_DUALS = 500000 };

// For the first search and the first dive, in a small problem and in any other; and for the bound.
static const double SMALL_SEARCH_SHARE = 0.03, SMALL_DIVE_SHARE = 0.1;
static const double SEARCH_SHARE = 0.15, DIVE_SHARE = 0.7, BOUND_SHARE = 0.4;
// Under -t, the stages end after these shares of the time.
static const double NEAREST_ROAD_TIME = 0.1, SEARCH_TIME = 0.25, DIVE_TIME = 0.6, BOUND_TIME = 0.85;

// Turns double, and by default end before the limit. Later ones also dive, for half as long. With
// --exact, the proof gets a multiple of its turn.
static const double FIRST_TURN = 0.08, TURN_LIMIT = 0.5, EXACT_FACTOR = 8;
