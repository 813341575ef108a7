// The median's strategy: POPMUSIC, a Lagrangian bound, dives from its duals, and then the search
// and the tree in turns.
#pragma once

#include "base/rng.h"
#include "methods/bound.h"
#include "methods/budget.h"
#include "models/cluster/instance.h"

Bound solve_median(const Instance *instance, Rng *rng, const Budget *budget, Plan *best);

// The root bound alone, for other objectives to lean on. The plan may improve.
double median_root_bound(const Instance *instance, Plan *plan, const Budget *budget);
