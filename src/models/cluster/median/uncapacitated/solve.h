// The median problem where no capacity matters, and all costs fit into a table.
#pragma once

#include "methods/budget.h"
#include "methods/rng.h"
#include "models/cluster/instance.h"

// Improves the plan, and returns a bound, or NaN if the budget or the scale has left none.
double search_unlimited(const Problem *problem, Rng *rng, const Budget *budget, Plan *best);
