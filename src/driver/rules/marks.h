// A column that says yes or no for each row.
#pragma once

#include "table/table.h"

// A row is marked unless its cell is empty, 0, no or false.
bool *read_marks(Table *table, const char *name, const char *option);
