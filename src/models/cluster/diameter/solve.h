// The diameter model: the least greatest diameter, a bound on it, and then compact groups.
#pragma once

#include "base/rng.h"
#include "methods/bound.h"
#include "methods/budget.h"
#include "models/cluster/instance.h"

Bound solve_diameter(const Instance *instance, Rng *rng, const Budget *budget, Plan *best);
