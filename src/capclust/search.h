// The search and the proof for each model.
#pragma once

#include "budget.h"
#include "cluster/problem.h"
#include "rng.h"

// Improves the plan, which must fit. Returns a bound on all plans, or NaN.
double search_plan(const Problem *problem, Rng *rng, const Budget *budget, Plan *best);
