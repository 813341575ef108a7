#include "dijkstra.h"

#include <math.h>

static inline void reach(Dijkstra *search, size_t node, double distance)
{
    if (distance >= search->distances[node])
        return;
    if (search->distances[node] == INFINITY)
        search->reached[search->reached_count++] = (uint32_t)node;
    search->distances[node] = distance;
    heap_push(&search->heap, (Ranked){distance, node});
}

void begin_dijkstra(Dijkstra *search, Graph graph, size_t source)
{
    if (!search->distances) {
        search->distances = NEW(double, graph.node_count);
        search->reached = NEW(uint32_t, graph.node_count);
        for (size_t node = 0; node < graph.node_count; node++)
            search->distances[node] = INFINITY;
    }
    while (search->reached_count > 0)
        search->distances[search->reached[--search->reached_count]] = INFINITY;
    search->graph = graph;
    search->heap.count = 0;
    reach(search, source, 0);
}

// The heap keeps stale entries.
Ranked settle_next(Dijkstra *search)
{
    const Graph *graph = &search->graph;
    while (search->heap.count > 0) {
        const Ranked nearest = heap_pop(&search->heap);
        if (nearest.key > search->distances[nearest.index])
            continue;
        for (size_t arc = graph->firsts[nearest.index]; arc < graph->firsts[nearest.index + 1];
             arc++)
            reach(search, graph->heads[arc], nearest.key + graph->there[arc]);
        return nearest;
    }
    return (Ranked){INFINITY, NONE};
}

void dijkstra_free(const Dijkstra *search)
{
    FREE_ALL(search->distances, search->reached, search->heap.items);
}
