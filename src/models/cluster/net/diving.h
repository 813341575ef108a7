// Turns duals into a plan: opens the facilities that the relaxation is surest of, adjusts the
// duals, and repeats. Duals see the whole map at once, and so choose and spread facilities better
// than a search of regions can.
#pragma once

#include "methods/budget.h"
#include "models/cluster/instance.h"

// The plan gives the first duals. Returns one, valued, that may not quite fit; or none.
Plan dive_for_facilities(const Instance *instance, const Plan *plan, double work,
                         const Budget *budget);
