// The heaviest matching in a sparse bipartite graph, by shortest augmenting paths (Jonker and
// Volgenant, 1987).
#pragma once

#include <stddef.h>

typedef struct {
    size_t left, right;
    double weight; // above 0; those of edges with the same ends add up
} MatchingEdge;

// For each left node, its right one or NONE.
size_t *heaviest_matching(const MatchingEdge *edges, size_t count, size_t lefts, size_t rights);
