// The search under rules. It is POPMUSIC: regions are searched on all cores, and those with broken
// rules come first. A problem with few groups is one region.
#pragma once

#include "base/rng.h"
#include "models/rules/plan.h"

// What the search has learnt. Start with all zeros.
typedef struct {
    double spent;        // the more work is done, the longer each region's search
    double successes[2]; // of short and of long annealings, lately
} SearchHistory;

// The plan gets no worse. The search ends after about so much work, or once the plan is valid, has
// no more out than it must, and costs at most `enough`.
void search_with_rules(const RuledProblem *problem, double work, Score enough,
                       SearchHistory *history, Rng *rng, const Budget *budget, RuledPlan *plan);
