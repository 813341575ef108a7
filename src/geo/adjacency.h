// Finds the polygons that share a stretch of their outlines. A common corner is not enough.
#pragma once

#include "geometry.h"

// All zeros is none.
typedef struct {
    Segment *segments;
    size_t *owners;
    size_t count, segment_capacity, owner_capacity;
} Outlines;

// Of all its rings, holes too. False if it has none.
bool add_outlines(Outlines *outlines, const Geometry *geometry, size_t owner);
// Two owners for each such pair, which may come more than once. Frees the outlines.
size_t *find_adjacent(Outlines *outlines, size_t *pair_count);
