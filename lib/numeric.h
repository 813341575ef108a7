// What "every numeric column" means.
#pragma once

#include "table.h"

// Takes those that have no role yet, are no ids, and were not added by a solver. The noun says in
// messages what they are for. A table with rows and no such column is refused.
size_t *numeric_columns(Table *table, const char *noun, size_t *count);
