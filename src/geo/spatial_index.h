// Rows in a k-d tree, which spares most distances to points in few dimensions.
#pragma once

#include "kdtree.h"

// All zeros is none.
typedef struct {
    KdTree tree;
    Distances *leaves;
} SpatialIndex;

// None if it would not pay. Of the rows at one place it has only so many, the first, or for 0 all.
SpatialIndex index_rows(const Distances *rows, size_t most_copies);
void spatial_index_free(const SpatialIndex *index);

typedef void OfferRows(void *context, const size_t *rows, const double *distances, size_t count);

// Offers every row that is within the limit of this one, and some others. An offer may lower the
// limit.
void offer_near_rows(const SpatialIndex *index, const Distances *from, size_t row,
                     const double *limit, OfferRows *offer, void *context);
