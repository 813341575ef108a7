// The strategy for k-means: an iterated local search, which relocates whole groups from where they
// are of least use to where the cost is greatest.
#pragma once

#include "base/rng.h"
#include "methods/bound.h"
#include "methods/budget.h"
#include "models/cluster/instance.h"

// Whether the rules limit nothing but the groups' numbers of rows, and those can be met.
bool limits_only_sizes(const Instance *instance);
// Of the rules it keeps only those, if they can be met. The plan is a start, or none.
Bound solve_kmeans(const Instance *instance, Rng *rng, const Budget *budget, Plan *best);
