// Reads the cells and columns that a report can do without.
#pragma once

#include "table/table.h"

// Each of these gives NONE or NaN for what is not there.
size_t column_named(const Table *table, const char *name);
// One of a solver that gives way to a column of the input, and then has the prefix new_.
size_t later_column_named(const Table *table, const char *name);
double number_in(const Table *table, size_t row, const char *name);
bool cell_is(const Table *table, size_t row, const char *name, const char *text);
// Whether each cell is a number, or where `may_lack` is set, empty. Rows that a solver has left out
// with a reason may have anything.
bool holds_numbers(const Table *table, size_t column, bool may_lack);
size_t distinct_values(const Table *table, size_t column);
// The solver may have had no use for the role, so a doubtful column is passed over, unless -c
// names it.
size_t numeric_role(Table *table, const char *role);
// In the arena, or NULL.
const double *numbers_of(const Table *table, size_t column);
// What to call rows by: a name says more than an id that is a number.
size_t name_column(const Table *table, size_t ids);
// Whether the cell is a number as our tools write them, in a column of numbers.
bool is_plain_amount(const Table *table, size_t row, size_t column);
// For each column, whether it holds names or codes, however much some look like numbers.
const bool *text_columns(const Table *table);
