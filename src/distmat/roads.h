// Shortest paths along edges.
#pragma once

#include "pairs.h"

typedef struct {
    size_t node_count;
    size_t *starts; // of each node's arcs, and the end of the last one's
    size_t *heads;
    double *lengths;
} Roads;

// No length may be negative.
Roads roads_of(const Pair *edges, size_t edge_count, size_t node_count, bool directed);
void roads_free(Roads *roads);
// A node that cannot be reached is at infinity.
void shortest_paths(const Roads *roads, size_t source, double *distances);
