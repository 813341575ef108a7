// Shortest paths along edges, by a contraction hierarchy. In a net like that of roads, one node
// after another is contracted, which leaves shortcuts among its neighbours, and two passes in that
// order then give the distances from several sources at once (Dibbelt, Strasser and Wagner, 2016;
// Delling and others, 2013).
#pragma once

#include "base/base.h"
#include "distances.h"

enum { SOURCES = 8 };

// Either length may be infinite.
typedef struct {
    size_t node;
    double there, back;
} Link;

typedef struct {
    Link *links;
    size_t count, capacity;
} Junction;

// A contracted node has links only to those that were contracted later.
typedef struct {
    size_t node_count;
    Junction *junctions;
    size_t *order, contracted; // all nodes, or none
} Graph;

// No length may be negative.
Graph graph_of(const Pair *edges, size_t edge_count, size_t node_count, bool directed);
void graph_free(Graph *graph);
// A row of distances for each of at most SOURCES nodes. One that cannot be reached is at infinity.
void shortest_paths(const Graph *graph, size_t first, size_t count, double *distances);
