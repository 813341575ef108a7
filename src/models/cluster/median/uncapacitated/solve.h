// The median problem where no capacity matters, and all costs fit into a table.
#pragma once

#include "base/rng.h"
#include "methods/bound.h"
#include "methods/budget.h"
#include "models/cluster/instance.h"

// Improves the plan, and returns a bound, unless the budget or the scale has left none.
Bound solve_uncapacitated(const Instance *instance, Rng *rng, const Budget *budget, Plan *best);
