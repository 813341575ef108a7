#include "contraction_hierarchy.h"

#include "methods/heap.h"
#include "methods/lanes.h"

#include <math.h>

// Contraction is given up past so many steps for each pair of nodes, which is a small part of what
// Dijkstra's method takes; or past so many links for each node.
static const double MOST_STEPS = 4, MOST_LINKS = 150;

// `places` says where each node is among the links of one junction. Any of them may be stale.
static void find_places(const Junction *junction, size_t *places)
{
    for (size_t l = 0; l < junction->count; l++)
        places[junction->links[l].node] = l;
}

static Link *link_to(const Junction *junction, const size_t *places, size_t node)
{
    return places[node] < junction->count && junction->links[places[node]].node == node
               ? &junction->links[places[node]]
               : NULL;
}

static void append(Junction *junction, Link link)
{
    RESERVE(junction->links, junction->capacity, junction->count + 1);
    junction->links[junction->count++] = link;
}

static void add_link(Junction *junction, size_t *places, Link link)
{
    Link *known = link_to(junction, places, link.node);
    if (known) {
        known->there = MIN(known->there, link.there);
        known->back = MIN(known->back, link.back);
    } else {
        places[link.node] = junction->count;
        append(junction, link);
    }
}

// Returns by how many the links of its neighbours have grown.
static double contract(Graph *graph, size_t node, size_t *places)
{
    double growth = 0;
    const Link *links = graph->junctions[node].links, *end = links + graph->junctions[node].count;
    for (const Link *a = links; a < end; a++) {
        Junction *neighbour = &graph->junctions[a->node];
        growth -= (double)neighbour->count;
        find_places(neighbour, places);
        for (const Link *b = links; b < end; b++)
            if (b != a)
                add_link(neighbour, places,
                         (Link){b->node, a->back + b->there, b->back + a->there});
        neighbour->links[places[node]] = neighbour->links[--neighbour->count];
        growth += (double)neighbour->count;
    }
    graph->order[graph->contracted++] = node;
    return growth;
}

// Those with the fewest neighbours go first.
static void contract_nodes(Graph *graph, size_t *places)
{
    const double nodes = (double)graph->node_count;
    double steps = 0, links = 0;
    bool *is_contracted = NEW(bool, graph->node_count);
    Heap heap = {0};
    for (size_t node = 0; node < graph->node_count; node++)
        heap_push(&heap, (Ranked){(double)graph->junctions[node].count, node});
    while (heap.count > 0 && steps <= MOST_STEPS * nodes * nodes && links <= MOST_LINKS * nodes) {
        const Ranked next = heap_pop(&heap);
        const Junction *junction = &graph->junctions[next.index];
        if (is_contracted[next.index] || next.key != (double)junction->count)
            continue;
        steps += next.key * next.key;
        links += contract(graph, next.index, places);
        is_contracted[next.index] = true;
        for (size_t l = 0; l < junction->count; l++) {
            const size_t node = junction->links[l].node;
            heap_push(&heap, (Ranked){(double)graph->junctions[node].count, node});
        }
    }
    FREE_ALL(is_contracted, heap.items);
}

// With one link for each pair of neighbours.
static Graph plain_graph(const Pair *edges, size_t edge_count, size_t node_count, bool directed,
                         size_t *places)
{
    const Graph graph = {node_count, NEW(Junction, node_count), NEW(size_t, node_count), 0};
    for (const Pair *edge = edges; edge < edges + edge_count; edge++) {
        const double back = directed ? INFINITY : edge->distance;
        append(&graph.junctions[edge->from], (Link){edge->to, edge->distance, back});
        append(&graph.junctions[edge->to], (Link){edge->from, back, edge->distance});
    }
    for (size_t node = 0; node < node_count; node++) {
        const Junction given = graph.junctions[node];
        graph.junctions[node] = (Junction){NEW(Link, given.count), 0, given.count};
        for (size_t l = 0; l < given.count; l++)
            if (given.links[l].node != node)
                add_link(&graph.junctions[node], places, given.links[l]);
        free(given.links);
    }
    return graph;
}

Graph graph_of(const Pair *edges, size_t edge_count, size_t node_count, bool directed)
{
    size_t *places = NEW(size_t, node_count);
    Graph graph = plain_graph(edges, edge_count, node_count, directed, places);
    contract_nodes(&graph, places);
    if (graph.contracted < node_count) {
        graph_free(&graph);
        graph = plain_graph(edges, edge_count, node_count, directed, places);
    }
    free(places);
    return graph;
}

void graph_free(Graph *graph)
{
    for (size_t node = 0; node < graph->node_count; node++)
        free(graph->junctions[node].links);
    FREE_ALL(graph->junctions, graph->order);
}

// Dijkstra (1959), with a binary heap that keeps stale entries. O(m log m) for m links.
static void search_from(const Graph *graph, size_t source, double *distances)
{
    for (size_t node = 0; node < graph->node_count; node++)
        distances[node] = INFINITY;
    distances[source] = 0;
    Heap heap = {0};
    for (heap_push(&heap, (Ranked){0, source}); heap.count > 0;) {
        const Ranked nearest = heap_pop(&heap);
        if (nearest.key > distances[nearest.index])
            continue;
        const Junction junction = graph->junctions[nearest.index];
        for (const Link *link = junction.links; link < junction.links + junction.count; link++)
            if (nearest.key + link->there < distances[link->node]) {
                distances[link->node] = nearest.key + link->there;
                heap_push(&heap, (Ranked){distances[link->node], link->node});
            }
    }
    free(heap.items);
}

// The distances from all sources to one node.
typedef struct {
    double from[SOURCES];
} Distance;

INLINE void shorten(Distance *restrict known, const Distance *restrict via, double length)
{
    AS_VECTORS
    for (size_t s = 0; s < SOURCES; s++)
        known->from[s] = MIN(known->from[s], via->from[s] + length);
}

// Any shortest path leads first to nodes that were contracted later, and then to earlier ones.
VECTORIZED static void go_up_and_down(const Graph *graph, Distance *distances, bool *is_reached)
{
    for (const size_t *node = graph->order; node < graph->order + graph->node_count; node++) {
        const Junction junction = graph->junctions[*node];
        for (size_t l = 0; is_reached[*node] && l < junction.count; l++) {
            shorten(&distances[junction.links[l].node], &distances[*node], junction.links[l].there);
            is_reached[junction.links[l].node] = true;
        }
    }
    for (size_t left = graph->node_count; left > 0; left--) {
        const size_t node = graph->order[left - 1];
        const Junction junction = graph->junctions[node];
        for (size_t l = 0; l < junction.count; l++)
            shorten(&distances[node], &distances[junction.links[l].node], junction.links[l].back);
    }
}

void shortest_paths(const Graph *graph, size_t first, size_t count, double *distances)
{
    const size_t nodes = graph->node_count;
    if (graph->contracted == 0) {
        for (size_t s = 0; s < count; s++)
            search_from(graph, first + s, distances + s * nodes);
        return;
    }
    Distance *together = NEW_ALIGNED(Distance, nodes);
    bool *is_reached = NEW(bool, nodes);
    for (size_t node = 0; node < nodes; node++)
        for (size_t s = 0; s < SOURCES; s++)
            together[node].from[s] = node == first + s ? 0 : INFINITY;
    memset(is_reached + first, true, count);
    go_up_and_down(graph, together, is_reached);
    for (size_t node = 0; node < nodes; node++)
        for (size_t s = 0; s < count; s++)
            distances[s * nodes + node] = together[node].from[s];
    FREE_ALL(together, is_reached);
}
