// What "every numeric column" means.
#pragma once

#include "table.h"

// Whether solvers add such a column to a plan, after `group`; or did so in an older plan.
bool is_solver_column(const Header *header, size_t column);

// Takes those that have no role yet, are no ids, and were not added by a solver. The noun says in
// messages what they are for. A table with rows and no such column is refused. The caller tells the
// user of the guess.
size_t *numeric_columns(Table *table, const char *noun, size_t *count);
// Where the columns start that a solver has added; the table's width if there are none.
size_t first_plan_column(const Header *header);

// One that may have been meant for an amount, or NONE. Very many such are more likely distances.
size_t unused_number_column(const Table *table);
// Warns that a role has no column, with this effect, if there is a likely one.
void suggest_column(const Header *header, const char *role, const char *effect, size_t likely);
