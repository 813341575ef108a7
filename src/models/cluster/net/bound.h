// Bounds on all plans that need no linear program.
#pragma once

#include "methods/budget.h"
#include "models/cluster/instance.h"

// Each customer is served from the nearest point of the net, and the cheapest room is enough.
double nearest_road_bound(const Problem *problem, const Budget *budget);

// Seeks prices for about so much work, on a sample of spots that the scout keeps mending. Returns
// the best bound that the scout has confirmed for the whole net, if that is above the floor, and
// the prices.
double priced_bound(const Problem *problem, const Plan *plan, double floor, double work,
                    const Budget *budget, double *prices);
