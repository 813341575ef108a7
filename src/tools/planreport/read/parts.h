// Cuts a plan into the problems that it answers, and those into groups.
#pragma once

#include "plan.h"

// `by` may be NULL.
void find_parts(Plan *plan, const char *by);
