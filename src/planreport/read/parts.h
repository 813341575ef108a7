// Cuts a plan into the problems that it answers, and those into groups.
#pragma once

#include "plan.h"

// `by` may be NULL.
void find_parts(Plan *plan, const char *by);
// Such as "region North, year 2026".
const char *label_of(const Table *table, size_t row, const size_t *columns, size_t count);
