// The leaves of a k-d tree: runs of LEAF points in its order, and the box around each. The tree
// halves each run of leaves, and its first half is the smaller.
#pragma once

#include "distances.h"

enum { LEAF = 64 };

typedef struct {
    size_t *order, count, points;
    double *lows, *highs; // axis by axis
} Leaves;

Leaves leaves_of(const Points *points);
size_t leaf_size(const Leaves *leaves, size_t leaf);
void leaves_free(const Leaves *leaves);

// For each of these gaps along the axes, the least distance of two rows that have it.
void least_distances(const Distances *rule, const Points *gaps, double *distances);
