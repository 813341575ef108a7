// The median problem where no capacity matters, and all costs fit into a table.
#pragma once

#include "budget.h"
#include "cluster/problem.h"
#include "rng.h"

// Improves the plan, and returns a bound, or NaN if the budget or the scale has left none.
double search_unlimited(const Problem *problem, Rng *rng, const Budget *budget, Plan *best);
