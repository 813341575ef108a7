// A bound that costs little at any size. In a group of s, row i pays at least c_i(s), the sum of
// its s - 1 cheapest pairs. The reciprocals of the rows' group sizes add up to k. With a dual u on
// that:
//     L(u) = sum_i min_s (c_i(s) + u / s) - u k
#pragma once

#include "methods/budget.h"
#include "models/partition/instance.h"

// On the badness; minus infinity if there is none.
double cheapest_pairs_bound(const Instance *instance, const Budget *budget);
