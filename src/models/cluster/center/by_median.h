// The p-center with any demands and capacities. A radius is within reach just if a capacitated
// median has the objective 0, where a row costs 1 beyond that radius and nothing within.
#pragma once

#include "methods/budget.h"
#include "models/cluster/instance.h"

// Whether capacities bind, and the problem is small enough for a table of its costs.
bool suits_medians(const Instance *instance);
// Returns a bound that is no less than this one. The plan, if one is found, fits and replaces
// `best`.
double search_by_medians(const Instance *instance, double bound, const Budget *budget, Plan *best);
