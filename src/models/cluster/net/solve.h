// netfac's strategy: POPMUSIC, a dive, the Lagrangian bound, and then branch and price and the
// search in turns.
#pragma once

#include "base/rng.h"
#include "methods/bound.h"
#include "methods/budget.h"
#include "models/cluster/instance.h"

Bound solve_net(const Instance *instance, Rng *rng, const Budget *budget, Plan *best);
