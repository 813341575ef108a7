// Bounds on all plans that need no linear program. smoothed_dual.h has the Lagrangian's formula.
#pragma once

#include "methods/budget.h"
#include "models/cluster/instance.h"

// Each customer is served from the nearest point of the net, and the cheapest room is enough.
double nearest_road_bound(const Instance *instance, const Budget *budget);

// Seeks duals for about so much work, on a sample of spots that pricing keeps mending. Returns the
// best bound that pricing has confirmed for the whole net, if that is above the floor, and the
// duals.
double lagrangian_net_bound(const Instance *instance, const Plan *plan, double floor, double work,
                            const Budget *budget, double *duals);
