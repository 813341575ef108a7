#include "roads.h"

#include "heap.h"

#include <math.h>

Roads roads_of(const Pair *edges, size_t edge_count, size_t node_count, bool directed)
{
    const size_t arc_count = directed ? edge_count : 2 * edge_count;
    size_t *tails = NEW(size_t, arc_count);
    for (size_t arc = 0; arc < arc_count; arc++)
        tails[arc] = arc < edge_count ? edges[arc].from : edges[arc - edge_count].to;
    const Buckets arcs = buckets_of(tails, arc_count, node_count);
    const Roads roads = {node_count, arcs.starts, tails, NEW(double, arc_count)};
    for (size_t place = 0; place < arc_count; place++) {
        const size_t arc = arcs.members[place];
        const Pair *edge = &edges[arc < edge_count ? arc : arc - edge_count];
        roads.heads[place] = arc < edge_count ? edge->to : edge->from;
        roads.lengths[place] = edge->distance;
    }
    free(arcs.members);
    return roads;
}

void roads_free(Roads *roads)
{
    free(roads->starts);
    free(roads->heads);
    free(roads->lengths);
}

// Dijkstra (1959), with a binary heap that keeps stale entries. O(m log m) for m edges.
void shortest_paths(const Roads *roads, size_t source, double *distances)
{
    for (size_t node = 0; node < roads->node_count; node++)
        distances[node] = INFINITY;
    distances[source] = 0;
    Heap heap = {0};
    for (heap_push(&heap, (Ranked){0, source}); heap.count > 0;) {
        const Ranked nearest = heap_pop(&heap);
        if (nearest.key > distances[nearest.index])
            continue;
        for (size_t arc = roads->starts[nearest.index]; arc < roads->starts[nearest.index + 1];
             arc++) {
            const Ranked next = {nearest.key + roads->lengths[arc], roads->heads[arc]};
            if (next.key < distances[next.index]) {
                distances[next.index] = next.key;
                heap_push(&heap, next);
            }
        }
    }
    free(heap.items);
}
