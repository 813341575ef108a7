// The centroid's strategy: POPMUSIC, and for a few rows a proof among all subsets.
#pragma once

#include "base/rng.h"
#include "methods/bound.h"
#include "methods/budget.h"
#include "models/cluster/instance.h"

Bound solve_centroid(const Instance *instance, Rng *rng, const Budget *budget, Plan *best);
