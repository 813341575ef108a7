#include "components.h"

#include "base/memory.h"
#include "base/sort.h"
#include "methods/union_find.h"

#include <math.h>

// A depth-first search from each root in turn. Gives each node the root that has reached it, and
// lists the nodes so that the last to be left comes first.
static size_t *search_from_roots(const Graph *graph, const size_t *roots, size_t *left)
{
    const size_t count = graph->node_count;
    size_t *root_of = new_nones(count), *next = CLONE(graph->firsts, count),
           *path = NEW(size_t, count), unlisted = count;
    for (const size_t *root = roots; root < roots + count; root++) {
        if (root_of[*root] != NONE)
            continue;
        root_of[*root] = *root;
        *path = *root;
        for (size_t depth = 1; depth > 0;) {
            const size_t node = path[depth - 1], arc = next[node]++;
            if (arc == graph->firsts[node + 1]) {
                left[--unlisted] = path[--depth];
            } else if (graph->there[arc] < INFINITY && root_of[graph->heads[arc]] == NONE) {
                root_of[graph->heads[arc]] = *root;
                path[depth++] = graph->heads[arc];
            }
        }
    }
    FREE_ALL(next, path);
    return root_of;
}

// Kosaraju's method.
size_t *strong_components(const Graph *graph)
{
    size_t *all = new_sequence(graph->node_count), *left = NEW(size_t, graph->node_count);
    const Graph backwards = reversed(graph);
    free(search_from_roots(graph, all, left));
    size_t *pieces = search_from_roots(&backwards, left, all);
    FREE_ALL(all, left);
    return pieces;
}

size_t *weak_components(const Graph *graph)
{
    size_t *leaders = new_sequence(graph->node_count);
    for (size_t node = 0; node < graph->node_count; node++)
        for (size_t arc = graph->firsts[node]; arc < graph->firsts[node + 1]; arc++)
            unite(leaders, node, graph->heads[arc]);
    for (size_t node = 0; node < graph->node_count; node++)
        leaders[node] = leader_of(leaders, node);
    return leaders;
}
