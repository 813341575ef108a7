// What the p-center does on all rows: a first plan, the sample for the search, and the polish of
// its result.
#pragma once

#include "base/rng.h"
#include "models/cluster/covering/coverage.h"

// The plan that has these centres, and its radius; a row that none reaches is in the first group.
Plan center_plan(const Instance *instance, Subset centers, double *distances);
// So many rows, each the farthest from those before it (Gonzalez, 1985), as long as that is quick
// to find.
Subset spread_rows(const Instance *instance, size_t count, Rng *rng, const Budget *budget);
// The plan's own, if it is not NULL, and then again and again that nearest to the row which is
// farthest from all.
Subset complete_farthest_first(const Instance *instance, const Plan *plan);
// Moves each centre to the middle of its group, and the rows to their nearest, while the plan gets
// no worse.
void polish_centers(const Instance *instance, const Budget *budget, Plan *plan);
