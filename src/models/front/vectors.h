// Rows as vectors of objectives, of which less is better.
#pragma once

#include "base/base.h"

typedef struct {
    double *values; // vector by vector
    size_t count, dimensions;
} Vectors;

static inline double *vector_at(const Vectors *vectors, size_t index)
{
    return vectors->values + index * vectors->dimensions;
}

// No worse in any objective, and better in one.
static inline bool beats(const double *a, const double *b, size_t dimensions)
{
    bool is_worse = false, is_better = false;
    for (size_t d = 0; d < dimensions; d++) {
        is_worse |= a[d] > b[d];
        is_better |= a[d] < b[d];
    }
    return is_better && !is_worse;
}

// The different vectors in lexicographic order, so that none beats one before it. `places` gets
// each given vector's place among them.
Vectors distinct_vectors(const Vectors *vectors, size_t *places);
