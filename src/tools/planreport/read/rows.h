// Gathers the rows of a table, and leaves out those that the report is not about.
#pragma once

#include "base/sort.h"
#include "table/table.h"

// Those of these rows that agree in the columns, in order of first appearance. In the arena.
Buckets rows_by_keys(const Table *table, const size_t *rows, size_t count, const size_t *columns,
                     size_t width);
// Tables that cat has joined have their header again and again.
void drop_repeated_headers(Table *table);
// For -k. Refuses a table that has no row for it.
void drop_other_ks(Table *table, size_t k);
