// Covers as much demand as a budget of centres or fees allows, by simulated annealing. A move
// closes a centre, and opens the best of a few that are near it, or anywhere.
#pragma once

#include "base/rng.h"
#include "problem.h"

typedef struct {
    double heat; // the first temperature, as a share of the demand that a centre covers
    double work;
} CoverSchedule;

// Returns the best that it has seen from this start on, or none. For the least fees, the budget is
// always just under those of the best, which must cover enough.
Selection anneal_cover(const CoverProblem *problem, const Selection *start, CoverSchedule schedule,
                       Rng *rng, const Budget *budget);
