// A graph in adjacency arrays. An edge is an arc at each of its ends, and has a length each way.
#pragma once

#include "base/base.h"

// Either length may be infinite, and neither negative.
typedef struct {
    uint32_t from, to;
    double there, back;
} Edge;

typedef struct {
    size_t node_count;
    size_t *firsts; // where each node's arcs start, and the last one's end
    uint32_t *heads;
    double *there, *back; // the lengths to the head, and from it
} Graph;

Graph graph_of(const Edge *edges, size_t edge_count, size_t node_count);
// Takes over `firsts`, which has each node's number of arcs one place late. Arcs are of no length
// yet.
Graph graph_with_room(size_t *firsts, size_t node_count);
void graph_free(const Graph *graph);

// It borrows the arrays.
static inline Graph reversed(const Graph *graph)
{
    return (Graph){graph->node_count, graph->firsts, graph->heads, graph->back, graph->there};
}

// Some nodes, of which any may come twice.
typedef struct {
    size_t *nodes, count;
} Nodes;
