#include "graph.h"

#include "base/memory.h"

Graph graph_with_room(size_t *firsts, size_t node_count)
{
    for (size_t node = 0; node < node_count; node++)
        firsts[node + 1] += firsts[node];
    const size_t arcs = firsts[node_count];
    return (Graph){node_count, firsts, NEW(uint32_t, arcs), NEW(double, arcs), NEW(double, arcs)};
}

static void add_arc(const Graph *graph, size_t *next, Edge edge)
{
    const size_t arc = next[edge.from]++;
    graph->heads[arc] = edge.to;
    graph->there[arc] = edge.there;
    graph->back[arc] = edge.back;
}

Graph graph_of(const Edge *edges, size_t edge_count, size_t node_count)
{
    size_t *firsts = NEW(size_t, node_count + 1);
    for (size_t e = 0; e < edge_count; e++) {
        firsts[edges[e].from + 1]++;
        firsts[edges[e].to + 1]++;
    }
    const Graph graph = graph_with_room(firsts, node_count);
    size_t *next = CLONE(firsts, node_count);
    for (size_t e = 0; e < edge_count; e++) {
        add_arc(&graph, next, edges[e]);
        add_arc(&graph, next, (Edge){edges[e].to, edges[e].from, edges[e].back, edges[e].there});
    }
    free(next);
    return graph;
}

void graph_free(const Graph *graph)
{
    FREE_ALL(graph->firsts, graph->heads, graph->there, graph->back);
}
