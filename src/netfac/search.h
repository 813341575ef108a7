// The search, the bound and the proof, in turns.
#pragma once

#include "budget.h"
#include "cluster/problem.h"
#include "rng.h"

// Improves the plan, which must fit. Returns a bound on all plans.
double search_plan(const Problem *problem, Rng *rng, const Budget *budget, Plan *best);
