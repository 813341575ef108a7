// What a reader calls the groups: the rep, the van or the depot, where the tables tell.
#pragma once

#include "plan.h"

// Also finds their predecessors.
void name_groups(Plan *plan);
// Whether the row has a start, and is now in another group or in none.
bool has_moved(const Plan *plan, size_t row);
// 0 if the part has no start.
size_t moved_rows(const Plan *plan, const Part *part);
