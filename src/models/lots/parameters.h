// The tuning numbers of lotfit's strategy. Work counts in passes over the branches.
#pragma once

#include "instance.h"

#include <math.h>

// For each stage. Few branches leave time for more passes, and with very many there must be fewer.
static inline double stage_work(const Instance *instance)
{
    const double branches = (double)instance->stride;
    return 3e7 * fmin(fmax(1000 / (branches + 100), 1), 4000 / branches);
}

// With -t or --exact, all stages are repeated with so many times the work.
static const double WORK_GROWTH = 4;

// So many lots all go into the core. Otherwise it starts with so many seeds, plus 2k.
enum { FEW_LOTS = 256, FIRST_SEEDS = 100 };
// The space is listed if rating it takes at most this share of the work: at once, or else when the
// core has settled without that.
static const double EARLY_LISTING = 0.03, LATE_LISTING = 0.3, MOST_LISTED = 5e6;

// The core gets at most so many rounds, each with so many tries of all swaps. It has settled when
// new lots would close no more than a share of the gap, or of the least gap that counts.
enum { MOST_ROUNDS = 12, SWAPS_PER_ROUND = 10 };
static const double SETTLED = 0.1, LEAST_GAP = 1e-4;

// Where the proof has failed, so many local searches follow, each with this share of the work.
enum { LAST_SEARCHES = 6 };
static const double LAST_SEARCH_SHARE = 0.05;

// A lot's dual for its minimum is found to this share of the bound, and so many times in a round.
static const double LOT_DUAL_TOLERANCE = 1e-6;
enum { LOT_DUAL_TURNS = 3 };

// The effort for the best lot of one given group.
static const double GROUP_EFFORT = 0.02;
