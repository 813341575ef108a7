// Dijkstra's method (1959), one node at a time. A search costs only as much as it has looked at.
#pragma once

#include "graph.h"
#include "methods/heap.h"

// All zeros is ready for any graph, but then only for those of that size.
typedef struct {
    Graph graph;
    double *distances; // final for the nodes that are settled, and infinite for those not reached
    uint32_t *reached;
    size_t reached_count;
    Heap heap;
} Dijkstra;

void begin_dijkstra(Dijkstra *search, Graph graph, size_t source);
// The nearest node that is left, with its distance; NONE if there is none.
Ranked settle_next(Dijkstra *search);
void dijkstra_free(const Dijkstra *search);
