// The median problem where no capacity matters.
#pragma once

#include "base/rng.h"
#include "methods/bound.h"
#include "methods/budget.h"
#include "models/cluster/instance.h"

// Improves the plan, and sets a bound, unless the budget or the scale has left none. False if the
// problem is too large for the budget, and was not tried.
bool solve_uncapacitated(const Instance *instance, Rng *rng, const Budget *budget, Plan *best,
                         Bound *bound);
