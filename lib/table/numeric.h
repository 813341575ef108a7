// What "every numeric column" means.
#pragma once

#include "table.h"

// What solvers add to a plan after `group`.
#define SOLVER_COLUMNS                                                                             \
    "cost,new_price,offset,center,center_x,center_y,center_lat,center_lon,distance,lot,"           \
    "multiplier,pieces,deviation,reason,new_reason"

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
