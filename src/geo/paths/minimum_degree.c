#include "ordering.h"

#include "methods/heap.h"

typedef struct {
    uint32_t *nodes;
    size_t count, capacity;
} Neighbours;

// `owners` says of each node in whose list it was seen last.
static void add_new(Neighbours *list, size_t node, const uint32_t *others, size_t count,
                    size_t *owners)
{
    RESERVE(list->nodes, list->capacity, list->count + count + 1);
    for (size_t o = 0; o < count; o++)
        if (owners[others[o]] != node && others[o] != node) {
            owners[others[o]] = node;
            list->nodes[list->count++] = others[o];
        }
}

// The node's neighbours become each other's. Returns by how much their lists have grown.
static double contract(Neighbours *lists, size_t node, size_t *owners)
{
    const Neighbours own = lists[node];
    double growth = 0;
    for (size_t n = 0; n < own.count; n++) {
        Neighbours *list = &lists[own.nodes[n]];
        size_t kept = 0;
        growth -= (double)list->count;
        for (size_t m = 0; m < list->count; m++) {
            owners[list->nodes[m]] = own.nodes[n];
            list->nodes[kept] = list->nodes[m];
            kept += list->nodes[m] != node;
        }
        list->count = kept;
        add_new(list, own.nodes[n], own.nodes, own.count, owners);
        growth += (double)list->count;
    }
    return growth;
}

size_t *minimum_degree_order(const Graph *graph, double most_steps, double most_shortcuts)
{
    const size_t count = graph->node_count;
    size_t *order = NEW(size_t, count), *owners = new_nones(count), contracted = 0;
    Neighbours *lists = NEW(Neighbours, count);
    Heap heap = {0};
    for (size_t node = 0; node < count; node++) {
        add_new(&lists[node], node, graph->heads + graph->firsts[node],
                graph->firsts[node + 1] - graph->firsts[node], owners);
        heap_push(&heap, (Ranked){(double)lists[node].count, node});
    }
    while (heap.count > 0 && most_steps >= 0 && most_shortcuts >= 0) {
        const Ranked next = heap_pop(&heap);
        Neighbours *list = &lists[next.index];
        if (!list->nodes || next.key != (double)list->count)
            continue;
        most_steps -= next.key * next.key;
        most_shortcuts -= contract(lists, next.index, owners);
        order[contracted++] = next.index;
        for (size_t n = 0; n < list->count; n++)
            heap_push(&heap, (Ranked){(double)lists[list->nodes[n]].count, list->nodes[n]});
        free(list->nodes);
        list->nodes = NULL;
    }
    for (size_t node = 0; node < count; node++)
        free(lists[node].nodes);
    FREE_ALL(lists, owners, heap.items, contracted < count ? order : NULL);
    return contracted < count ? NULL : order;
}
