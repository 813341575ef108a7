// The tuning numbers of the solver for rules. A unit of work takes about a nanosecond.
#pragma once

#include "problem.h"
#include <stdio.h>
#include <stdlib.h>
#define TUNE(name, value)                                                                          \
    __extension__({                                                                                \
        static double v = NAN;                                                                     \
        if (isnan(v))                                                                              \
            v = getenv(#name) ? atof(getenv(#name)) : (value);                                     \
        v;                                                                                         \
    })

// The strategy.

// What the search gets without a time limit: much for each block of a small problem, up to a limit,
// and beyond that more for the square root of the blocks, and for each block.
static inline double ruled_work(const RuledProblem *problem, const Budget *budget)
{
    const double blocks = (double)problem->block_count;
    return budget->effort * (fmin(3e5 * blocks * blocks, 1.2e9) +
                             1.2e8 * sqrt(blocks) * fmin(blocks / 400, 1) + 1e5 * blocks);
}

// The shares of the effort or the time for the model's own solver; and of the work, for the search
// of each seed.
static const double RELAXATION_SHARE = 0.2, SEED_SHARE = 0.02;
// Turns double, and by default end before this share of the work; or while no plan is valid, before
// that one.
static const double FIRST_TURN = 0.06, TURN_LIMIT = 0.5, TURN_LIMIT_WITH_NO_PLAN = 2;
// Of a turn's work, what the proof gets by default and with --exact; and what the search then gets.
static const double PROOF_PART = 0.5, EXACT_PROOF_PART = 4, EXACT_SEARCH_PART = 0.5;
// With --exact and no tree, the model's own solver gets this effort for each share of the work.
static const double EXACT_RELAXATION_PART = 16;
// A tiny problem is enumerated before all else, if this work is enough.
static const double FIRST_ENUMERATION = 2e7;
// With --exact, CBC has a part from this turn on, with so many nodes for each share of the work.
static const double FIRST_CBC_TURN = 0.2, CBC_NODES = 2e4;

// Regions.

// A region has about so many blocks, within these numbers of groups. With this share of the groups,
// it takes all.
#define REGION_BLOCKS TUNE(RB, 1500)
static const double LEAST_REGION_GROUPS = 8, MOST_REGION_GROUPS = 16, WHOLE_SHARE = 0.6;
// It grows each time that it fails to repair its seed, up to so many blocks times groups.
static const double REGION_GROWTH = 1.5, MOST_REGION_CELLS = 4e6;
static const double TWO_SEEDS_SHARE = 0.15;
// A job's work for each of its blocks: this, and a share of all work so far.
#define FIRST_JOB_WORK TUNE(FJ, 1e4)
#define JOB_GROWTH TUNE(JG, 0.12)
// Long and short annealings share the jobs by their successes, which fade.
static const double LEAST_MODE_SHARE = 0.2, SUCCESS_MEMORY = 0.9;

// Annealing. Heats are in small losses, and a small loss is that of this rank among exchanges.

#define SMALL_LOSS_RANK TUNE(SR, 0.1)
#define LEAST_LONG_HEAT TUNE(LL, 0.1)
#define GREATEST_LONG_HEAT TUNE(GL, 4)
#define LEAST_SHORT_HEAT TUNE(LS, 0.2)
#define GREATEST_SHORT_HEAT TUNE(GS, 2)
// A run cools to this heat, and by this factor at least.
#define LAST_HEAT TUNE(LH, 0.05)
#define LEAST_COOLING TUNE(LC, 0.2)
// A short run's work for each block.
#define LEAST_SHORT_WORK TUNE(LW, 2000)
#define GREATEST_SHORT_WORK TUNE(GW, 20000)
// After a kick, a plan may be worse by about so many small losses at first.
#define LEAST_TOLERANCE TUNE(LT, 0.3)
#define GREATEST_TOLERANCE TUNE(GT, 5)
#define CHAIN_SHARE TUNE(CS, 0.25)
// Weights and centres change after so much work for each block.
#define PERIOD_WORK TUNE(PW, 100)
// In usual losses: the first weight, and the price of leaving out a mean block.
#define FIRST_WEIGHT TUNE(FW, 2)
static const double LEAST_OUT_PRICE = 2, GREATEST_OUT_PRICE = 200;
// Weights change by this share over the root of a run's periods, within limits.
#define WEIGHT_STEP TUNE(WS, 2)
#define LEAST_STEP TUNE(LST, 0.01)
#define GREATEST_STEP TUNE(GST, 0.3)
// While no plan keeps all rules, a weight falls by this part of a step, at a run's start and at its
// end.
#define FIRST_FALL TUNE(FF, 0.5)
#define LAST_FALL TUNE(LF, 0.02)
// Of a run's work, what chains may take if it ends with limits broken.
#define REPAIR_SHARE TUNE(RS, 0.5)
