// The diameter model: the least greatest diameter, a bound on it, and then compact groups.
#pragma once

#include "methods/budget.h"
#include "methods/rng.h"
#include "models/cluster/instance.h"

// Improves the plan, which must fit. Returns a bound on all plans.
double search_diameters(const Problem *problem, Rng *rng, const Budget *budget, Plan *best);
