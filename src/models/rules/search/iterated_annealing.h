// The search of one region: either one long annealing, or an iterated local search in which a kick
// and a short annealing take turns.
#pragma once

#include "base/rng.h"
#include "region.h"

typedef struct {
    double work; // becomes what was done
    bool is_long;
} RegionRun;

// True if the region has a better plan than before, as far as it can see by itself.
bool search_region(const RuledProblem *problem, RuledRegion *region, RegionRun *run, Rng *rng,
                   const Budget *budget);
