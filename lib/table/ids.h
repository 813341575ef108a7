// What the rows of a table are called.
#pragma once

#include "base/dictionary.h"
#include "table.h"

bool holds_distinct_integers(const Table *table, size_t column);
// The column of ids, or NONE for row numbers. Ask after all other roles have taken their columns.
size_t id_column(Table *table);
// The id, trimmed.
Text row_id(const Table *table, size_t column, size_t row, Scratch *scratch);
// The same for matching, under which 7.0 is 7.
Text row_key(const Table *table, size_t column, size_t row, Scratch *scratch);
// Numbers the ids as their rows are numbered; an id that is empty or repeated is refused.
Dictionary distinct_ids(const Table *table, size_t column);
// Appends the row's keys in these columns, each with a NUL after it.
void add_row_key(Buffer *key, const Table *table, size_t row, const size_t *columns, size_t count);
// A number for each row, from 0 in order of first appearance, shared by rows with the same key.
// `distinct` may be NULL.
size_t *number_by_keys(const Table *table, const size_t *columns, size_t count, size_t *distinct);
// Warns of an id that comes twice for one value of `by`, which may be NULL.
void warn_of_repeated_ids(Table *table, const char *by);
