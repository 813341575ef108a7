#include "sparse_matching.h"

#include <math.h>

#include "base/sort.h"
#include "methods/heap.h"

// Right node `rights + i` belongs to left node i alone, and stands for no match. Costs are the
// negated weights.
typedef struct {
    Ranked *arcs;      // costs and right nodes
    size_t *first_arc; // of each left node
    size_t *right_of, *left_of;
    double *matched_costs;          // of the left nodes
    double *potentials, *distances; // of the right nodes
    Ranked *steps;                  // the last arc on the way to each, as its cost and left node
    bool *is_settled;
    size_t *reached, reached_count;
    Heap heap;
} Matching;

static void lay_arcs(Matching *matching, const MatchingEdge *edges, size_t count, size_t lefts,
                     size_t rights)
{
    size_t *ends = NEW(size_t, count), *places = NEW(size_t, rights), arcs = 0;
    for (size_t e = 0; e < count; e++)
        ends[e] = edges[e].left;
    Buckets by_left = buckets_of(ends, count, lefts);
    for (size_t left = 0; left < lefts; left++) {
        matching->arcs[arcs++] = (Ranked){0, rights + left};
        for (size_t m = 0; m < bucket_size(&by_left, left); m++) {
            const MatchingEdge *edge = &edges[bucket_members(&by_left, left)[m]];
            if (places[edge->right] <= matching->first_arc[left]) {
                places[edge->right] = arcs;
                matching->arcs[arcs++] = (Ranked){0, edge->right};
            }
            matching->arcs[places[edge->right]].key -= edge->weight;
        }
        matching->first_arc[left + 1] = arcs;
    }
    buckets_free(&by_left);
    FREE_ALL(ends, places);
}

static void scan_arcs(Matching *matching, size_t left, double so_far)
{
    for (size_t a = matching->first_arc[left]; a < matching->first_arc[left + 1]; a++) {
        const size_t right = matching->arcs[a].index;
        const double distance = so_far + matching->arcs[a].key - matching->potentials[right];
        if (matching->is_settled[right] || distance >= matching->distances[right])
            continue;
        if (isinf(matching->distances[right]))
            matching->reached[matching->reached_count++] = right;
        matching->distances[right] = distance;
        matching->steps[right] = (Ranked){matching->arcs[a].key, left};
        heap_push(&matching->heap, (Ranked){distance, right});
    }
}

static size_t nearest_free_node(Matching *matching, size_t source)
{
    matching->heap.count = matching->reached_count = 0;
    scan_arcs(matching, source, 0);
    for (;;) {
        const Ranked next = heap_pop(&matching->heap);
        const size_t right = next.index, left = matching->left_of[right];
        if (left == NONE)
            return right;
        if (matching->is_settled[right])
            continue;
        matching->is_settled[right] = true;
        scan_arcs(matching, left,
                  next.key - matching->matched_costs[left] + matching->potentials[right]);
    }
}

static void augment(Matching *matching, size_t source)
{
    const size_t end = nearest_free_node(matching, source);
    const double length = matching->distances[end];
    for (size_t r = 0; r < matching->reached_count; r++) {
        const size_t right = matching->reached[r];
        matching->potentials[right] +=
            matching->is_settled[right] ? matching->distances[right] - length : 0;
        matching->distances[right] = INFINITY;
        matching->is_settled[right] = false;
    }
    for (size_t right = end; right != NONE;) {
        const size_t left = matching->steps[right].index, former = matching->right_of[left];
        matching->left_of[right] = left;
        matching->right_of[left] = right;
        matching->matched_costs[left] = matching->steps[right].key;
        right = former;
    }
}

size_t *heaviest_matching(const MatchingEdge *edges, size_t count, size_t lefts, size_t rights)
{
    const size_t nodes = rights + lefts;
    Matching matching = {.arcs = NEW(Ranked, count + lefts),
                         .first_arc = NEW(size_t, lefts + 1),
                         .right_of = new_nones(lefts),
                         .left_of = new_nones(nodes),
                         .matched_costs = NEW(double, lefts),
                         .potentials = NEW(double, nodes),
                         .distances = NEW(double, nodes),
                         .steps = NEW(Ranked, nodes),
                         .is_settled = NEW(bool, nodes),
                         .reached = NEW(size_t, nodes)};
    lay_arcs(&matching, edges, count, lefts, rights);
    for (size_t right = 0; right < nodes; right++)
        matching.distances[right] = INFINITY;
    for (size_t left = 0; left < lefts; left++)
        augment(&matching, left);
    for (size_t left = 0; left < lefts; left++)
        matching.right_of[left] = matching.right_of[left] < rights ? matching.right_of[left] : NONE;
    FREE_ALL(matching.arcs, matching.first_arc, matching.left_of, matching.matched_costs,
             matching.potentials, matching.distances, matching.steps, matching.is_settled,
             matching.reached, matching.heap.items);
    return matching.right_of;
}
