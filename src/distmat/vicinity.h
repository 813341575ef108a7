// Chooses the rows that are nearest to one, or within its reach.
#pragma once

#include "leaves.h"
#include "sort.h"

typedef struct {
    size_t nearest; // 0 for all within the limit
    double limit;   // which falls as enough nearer rows are found
    size_t itself;  // or NONE
    Ranked *chosen; // with room for all rows
    size_t count;
} Choice;

// `rows` is NULL for 0, 1, 2 and so on.
void offer_rows(Choice *choice, const size_t *rows, const double *distances, size_t count);
// With `nearest`, puts the rows in order of distance, and else in the table's.
void finish_choice(Choice *choice, double *room);

// A k-d tree, which spares most distances to points in few dimensions.
typedef struct {
    Leaves leaves;
    Distances *places; // of each leaf
    double *boxes;     // for each node, lows and then highs; node n has children 2n + 1 and 2n + 2
    size_t dimensions;
} Vicinity;

bool suits_vicinity(const Distances *to);
Vicinity vicinity_of(const Distances *to);
void vicinity_free(Vicinity *vicinity);
// Offers every row that could be chosen.
void offer_vicinity(const Vicinity *vicinity, const Distances *from, size_t row, Choice *choice);
