// Reads a long table of distances: from, to, distance.
#pragma once

#include "distance_options.h"
#include "pair_columns.h"
#include "table/header.h"
#include "table/table.h"

typedef struct {
    Table places; // the `by` columns and `id`, in order of first appearance
    Pair *pairs;
    size_t *rows; // of the long table, for each pair
    size_t count;
    PairColumns columns;
} Pairs;

// With a list of `by` columns, each of their values has places of its own.
Pairs read_pairs(Table *table, const DistanceOptions *options, const char *by);
// Frees all but the places.
void pairs_free(Pairs *pairs);
// Stores a pair's distance, and refuses a second one that differs. NaN is none so far.
void store_distance(const Table *table, const Pairs *pairs, size_t pair, double *value);
// Replaces the table with that of its places. A pair given one way only is the same the other way,
// and one that is not given is infinitely far apart.
Matrix take_long_matrix(Table *table, const DistanceOptions *options, const char *by);
