// Finds each part's line in the summary, and each group's in the table of groups.
#pragma once

#include "plan.h"

// Refuses the files of another plan, whose claims would be false of this one.
void join_side_files(Plan *plan);
// Whether the sums of the plan's column, or with NONE the numbers of rows, are those that the
// groups list in theirs.
bool adds_up_to(const Plan *plan, size_t column, size_t listed);
