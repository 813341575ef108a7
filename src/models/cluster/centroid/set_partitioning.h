// The proof for the centroid model: lists every group S that fits, and has CBC choose among those
// that the linear relaxation does not rule out. With its duals u_i on the rows, and w_S <= 0 on the
// numbers of groups that are large enough for S:
//     r_S = cost(S) - sum_{i in S} u_i - w_S
//     L = the duals times their limits + k min(0, the least r_S)
// and a plan with S costs at least L + r_S.
#pragma once

#include "methods/bound.h"
#include "methods/budget.h"
#include "models/cluster/instance.h"

// May improve the plan. There is no bound if there are too many groups to list.
Bound prove_by_subsets(const Instance *instance, const Budget *budget, Plan *best);
