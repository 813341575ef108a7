// Finds the columns that the solver had for --by, which a plan does not mark.
#pragma once

#include "plan.h"

// From the option, which may be NULL; else from a side file; else from the plan's own numbers.
void find_by_columns(Plan *plan, const char *by);
bool is_by_column(const Plan *plan, size_t column);
// The plan's column for a leading one of a side file, or NONE.
size_t matching_column(const Plan *plan, const Table *side, size_t column);
// A number for each row, shared by those that agree in k, in the columns of --by, and in one more
// column unless that is NONE.
size_t *number_parts(const Plan *plan, size_t more, size_t *count);
