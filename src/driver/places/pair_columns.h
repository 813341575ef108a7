// Knows a long table of distances by the headings that GIS and routing programs give it.
#pragma once

#include "table/header.h"
#include "table/table.h"

typedef struct {
    size_t ends[2], distance;
} PairColumns;

bool holds_pairs(const Table *table);
// Takes the three columns. Of just three, those that no name tells are taken in order.
PairColumns take_pair_columns(Table *table);
