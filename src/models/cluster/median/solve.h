// The search and the proof for each model.
#pragma once

#include "methods/budget.h"
#include "methods/rng.h"
#include "models/cluster/instance.h"

// Improves the plan, which must fit. Returns a bound on all plans, or NaN.
double search_model(const Problem *problem, Rng *rng, const Budget *budget, Plan *best);
