// Reads a long table of distances: from, to, distance.
#pragma once

#include "geo/distances.h"
#include "table/table.h"

typedef struct {
    Table places; // the `by` columns and `id`, in order of first appearance
    Pair *pairs;  // one for each row of the long table
    size_t count;
    size_t distance_column;
} Pairs;

bool holds_pairs(const Table *table);
// With a list of `by` columns, each of their values has places of its own.
Pairs read_pairs(Table *table, const char *by);
// Replaces the table with that of its places. A pair given one way only is the same the other way,
// and one that is not given is infinitely far apart.
Matrix take_long_matrix(Table *table, const char *by);
