// A bound that costs little at any size.
#pragma once

#include "methods/budget.h"
#include "models/partition/instance.h"

// On the badness; minus infinity if there is none.
double cheapest_pairs_bound(const Problem *problem, const Budget *budget);
