// Chooses the rows that are nearest to one, or within its reach.
#pragma once

#include "base/sort.h"
#include "geo/spatial_index.h"

typedef struct {
    size_t nearest; // 0 for all within the limit
    double limit;   // which falls as enough nearer rows are found
    size_t itself;  // or NONE
    Ranked *chosen; // with room for all rows
    size_t count;
} Choice;

// For a Choice. `rows` is NULL for 0, 1, 2 and so on.
OfferRows offer_rows;
// With `nearest`, puts the rows in order of distance, and else in the table's.
void finish_choice(Choice *choice, double *room);
