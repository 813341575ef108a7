// The proof for the centroid model: lists every group that fits, and has CBC choose among those
// that the linear relaxation does not rule out.
#pragma once

#include "methods/budget.h"
#include "models/cluster/instance.h"

// May improve the plan. Returns a bound, or NaN if there are too many groups to list.
double prove_by_subsets(const Problem *problem, const Budget *budget, Plan *best);
