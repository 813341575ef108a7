// The sizes of a plan of lotfit.
#pragma once

#include "plan.h"

// Leaves no sizes, with a warning, unless they fit the plan. `columns` may be NULL.
void find_sizes(Plan *plan, const char *columns);
// The pieces of each size in a row's lot: NaN for a size that its problem lacks. False if the lot
// has another number of sizes.
bool read_lot(const Plan *plan, size_t row, double *pieces);
