// The p-center's strategy: farthest first, and then the search on the radius and the bound in
// turns.
#pragma once

#include "base/rng.h"
#include "methods/bound.h"
#include "methods/budget.h"
#include "models/cluster/instance.h"

// It knows no fees, and a capacity only if that suits a matching. The plan is a start, or none.
Bound solve_center(const Instance *instance, Rng *rng, const Budget *budget, Plan *best);
// The search alone, for other objectives to start from. It takes no notice of capacities.
Plan search_for_centers(const Instance *instance, Rng *rng, const Budget *budget);
