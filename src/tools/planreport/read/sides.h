// Finds each part's line in the summary, and each group's in the table of groups.
#pragma once

#include "plan.h"

// Refuses the files of another plan, whose claims would be false of this one.
void join_side_files(Plan *plan);
