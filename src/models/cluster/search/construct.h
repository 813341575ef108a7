// A first plan that fits: from scratch, or from the user's grouping.
#pragma once

#include "base/rng.h"
#include "methods/bin_packing.h"
#include "models/cluster/instance.h"

// Leaves a plan if it says PACKED. No row may be larger than every capacity.
Packing construct_plan(const Instance *instance, Rng *rng, const Budget *budget, Plan *plan);
// A row's group may be k or more, or NONE. Returns no plan if it cannot make them fit.
// `sites` has one for each group, or is NULL for the best.
// `objective` becomes their value as they are, or with rows to place, once they fit.
Plan plan_from_start(const Instance *instance, const size_t *start, const size_t *sites,
                     const Budget *budget, double *objective);
// Gives each group the best of its rows for a centre, if it has no more than `sample`; a larger one
// that has no centre gets a good one. Values the plan. The second is for all but huge groups.
void find_medians(const Instance *instance, size_t sample, Plan *plan);
void center_groups(const Instance *instance, Plan *plan);
