// The p-center where a capacity is a number of rows, so that a matching decides whether they fit.
#pragma once

#include "base/rng.h"
#include "methods/budget.h"
#include "models/cluster/instance.h"

// Whether all rows have one demand and all groups one capacity, they fit, and the problem is not
// too large.
bool suits_matching(const Instance *instance);
// From a start, or no plan, to one that fits. The search ends at the bound.
void search_with_matching(const Instance *instance, double bound, Rng *rng, const Budget *budget,
                          Plan *best);
