// Chooses the rows that are nearest to one, or within its reach.
#pragma once

#include "base/sort.h"
#include "geo/kdtree.h"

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

// Rows in a k-d tree, which spares most distances to points in few dimensions. All zeros is none.
typedef struct {
    KdTree tree;
    Distances *leaves;
} SpatialIndex;

// None if it would not pay.
SpatialIndex index_rows(const Distances *rows);
void spatial_index_free(const SpatialIndex *index);
// Offers every row that could be chosen.
void offer_near_rows(const SpatialIndex *index, const Distances *from, size_t row, Choice *choice);
