// A k-d tree, which spares most distances to points in few dimensions.
#pragma once

#include "choice.h"
#include "geo/kdtree.h"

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
