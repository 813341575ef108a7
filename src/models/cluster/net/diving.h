// Turns prices into a plan: opens the facilities that the market is surest of, adjusts the prices,
// and repeats. Prices see the whole map at once, and so choose and spread facilities better than a
// search of regions can.
#pragma once

#include "methods/budget.h"
#include "models/cluster/instance.h"

// The plan gives the first prices. Returns one, valued, that may not quite fit; or none.
Plan plunge(const Problem *problem, const Plan *plan, double work, const Budget *budget);
