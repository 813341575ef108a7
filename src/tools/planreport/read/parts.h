// Cuts a plan into the problems that it answers, and those into groups.
#pragma once

#include "plan.h"

// `by` may be NULL.
void find_parts(Plan *plan, const char *by);
// For -k, which must be among the plan's. It may be 0.
void choose_k(Plan *plan, size_t k);
