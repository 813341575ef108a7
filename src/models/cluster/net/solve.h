// The search, the bound and the proof, in turns.
#pragma once

#include "methods/budget.h"
#include "methods/rng.h"
#include "models/cluster/instance.h"

// Improves the plan, which must fit. Returns a bound on all plans.
double solve_net(const Problem *problem, Rng *rng, const Budget *budget, Plan *best);
