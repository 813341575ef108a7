// Turns rows of branch, size and demand into a row for each branch with a column for each size.
#pragma once

#include "table/table.h"

bool is_long(const Header *header);
// Replaces the table, and returns the columns of the sizes, in wearing order. Other columns stay if
// each branch has one value in them. Each value of the `by` columns has branches of its own.
size_t *widen(Table *table, const char *by, size_t *size_count);
