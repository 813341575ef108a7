#include "contraction_hierarchy.h"

#include "base/memory.h"
#include "base/sort.h"

#include <math.h>

enum { RUN = 8 };

// A rank has an arc to a higher one if a descendant in the elimination tree has an edge to that
// (Liu, 1986). Counts each rank's arcs in `next`, and with `heads` writes them there. False if they
// are too many.
static bool trace_arcs(const Graph *graph, const size_t *order, const size_t *ranks,
                       double most_arcs, size_t *next, uint32_t *heads)
{
    size_t *parents = new_nones(graph->node_count), *latest = new_nones(graph->node_count),
           arcs = 0;
    for (size_t high = 0; high < graph->node_count && (double)arcs <= most_arcs; high++)
        for (size_t arc = graph->firsts[order[high]]; arc < graph->firsts[order[high] + 1]; arc++)
            for (size_t low = ranks[graph->heads[arc]]; low < high && latest[low] != high;
                 low = parents[low]) {
                latest[low] = high;
                parents[low] = MIN(parents[low], high);
                if (heads)
                    heads[next[low]] = (uint32_t)high;
                next[low]++;
                arcs++;
            }
    FREE_ALL(parents, latest);
    return (double)arcs <= most_arcs;
}

// The lengths between one rank and all others.
typedef struct {
    double *there, *back;
} Lengths;

// Shortens them by the ways through a lower rank, whose arc to this one is `via`.
INLINE void pass_through(const Graph *upward, size_t via, size_t end, double *restrict there,
                         double *restrict back)
{
    const uint32_t *restrict heads = upward->heads;
    const double *restrict out = upward->there, *restrict in = upward->back, down = in[via],
                           up = out[via];
    for (size_t arc = via + 1; arc < end;) {
        const size_t head = heads[arc];
        if (arc + RUN > end || heads[arc + RUN - 1] != head + RUN - 1) {
            there[head] = MIN(there[head], down + out[arc]);
            back[head] = MIN(back[head], in[arc] + up);
            arc++;
            continue;
        }
        AS_VECTORS
        for (size_t r = 0; r < RUN; r++) {
            there[head + r] = MIN(there[head + r], down + out[arc + r]);
            back[head + r] = MIN(back[head + r], in[arc + r] + up);
        }
        arc += RUN;
    }
}

// Each lower rank waits in a list for the head of its next arc, as in left-looking Cholesky.
typedef struct {
    size_t *firsts, *followers, *arcs;
} Waiting;

static void wait_at(const Graph *upward, const Waiting *waiting, size_t rank, size_t arc)
{
    if (arc + 1 >= upward->firsts[rank + 1])
        return;
    waiting->arcs[rank] = arc;
    waiting->followers[rank] = waiting->firsts[upward->heads[arc]];
    waiting->firsts[upward->heads[arc]] = rank;
}

VECTORIZED static void pass_through_all(const Graph *upward, const Waiting *waiting, size_t rank,
                                        Lengths lengths)
{
    for (size_t low = waiting->firsts[rank], follower = NONE; low != NONE; low = follower) {
        follower = waiting->followers[low];
        pass_through(upward, waiting->arcs[low], upward->firsts[low + 1], lengths.there,
                     lengths.back);
        wait_at(upward, waiting, low, waiting->arcs[low] + 1);
    }
}

// Gives each arc the length of the shortest path through lower ranks.
static void customize(const Hierarchy *hierarchy, const Graph *graph, const size_t *order)
{
    const Graph *upward = &hierarchy->upward;
    const size_t count = graph->node_count;
    const Lengths lengths = {NEW(double, count), NEW(double, count)};
    const Waiting waiting = {new_nones(count), NEW(size_t, count), NEW(size_t, count)};
    for (size_t rank = 0; rank < count; rank++) {
        for (size_t arc = upward->firsts[rank]; arc < upward->firsts[rank + 1]; arc++)
            lengths.there[upward->heads[arc]] = lengths.back[upward->heads[arc]] = INFINITY;
        for (size_t arc = graph->firsts[order[rank]]; arc < graph->firsts[order[rank] + 1]; arc++) {
            const size_t head = hierarchy->ranks[graph->heads[arc]];
            lengths.there[head] = MIN(lengths.there[head], graph->there[arc]);
            lengths.back[head] = MIN(lengths.back[head], graph->back[arc]);
        }
        pass_through_all(upward, &waiting, rank, lengths);
        for (size_t arc = upward->firsts[rank]; arc < upward->firsts[rank + 1]; arc++) {
            upward->there[arc] = lengths.there[upward->heads[arc]];
            upward->back[arc] = lengths.back[upward->heads[arc]];
        }
        wait_at(upward, &waiting, rank, upward->firsts[rank]);
    }
    FREE_ALL(lengths.there, lengths.back, waiting.firsts, waiting.followers, waiting.arcs);
}

Hierarchy contract_graph(const Graph *graph, const size_t *order, double most_arcs)
{
    const size_t count = graph->node_count;
    size_t *ranks = NEW(size_t, count), *firsts = NEW(size_t, count + 1);
    for (size_t rank = 0; rank < count; rank++)
        ranks[order[rank]] = rank;
    if (!trace_arcs(graph, order, ranks, most_arcs, firsts + 1, NULL)) {
        FREE_ALL(ranks, firsts);
        return (Hierarchy){0};
    }
    const Hierarchy hierarchy = {graph_with_room(firsts, count), ranks};
    size_t *next = CLONE(firsts, count);
    trace_arcs(graph, order, ranks, most_arcs, next, hierarchy.upward.heads);
    free(next);
    customize(&hierarchy, graph, order);
    return hierarchy;
}

void hierarchy_free(const Hierarchy *hierarchy)
{
    graph_free(&hierarchy->upward);
    free(hierarchy->ranks);
}

// In the elimination tree, which has all that a rank can reach above it.
static size_t parent_of(const Graph *upward, size_t rank)
{
    return upward->firsts[rank] < upward->firsts[rank + 1] ? upward->heads[upward->firsts[rank]]
                                                           : NONE;
}

Nodes ranks_above(const Hierarchy *hierarchy, Nodes nodes)
{
    const size_t count = hierarchy->upward.node_count;
    bool *is_above = NEW(bool, count);
    Nodes above = {NEW(size_t, count), 0};
    for (size_t n = 0; n < nodes.count; n++)
        for (size_t rank = hierarchy->ranks[nodes.nodes[n]]; rank != NONE && !is_above[rank];
             rank = parent_of(&hierarchy->upward, rank))
            is_above[rank] = true;
    for (size_t rank = count; rank-- > 0;)
        if (is_above[rank])
            above.nodes[above.count++] = rank;
    free(is_above);
    return above;
}

INLINE void shorten(SweptNode *restrict known, const SweptNode *restrict via, double length)
{
    AS_VECTORS
    for (size_t s = 0; s < SOURCES; s++)
        known->from[s] = MIN(known->from[s], via->from[s] + length);
}

INLINE void forget(SweptNode *node)
{
    for (size_t s = 0; s < SOURCES; s++)
        node->from[s] = INFINITY;
}

// The sources climb the tree together, the lowest first.
VECTORIZED static void go_up(const Graph *upward, size_t *climbers, size_t count, SweptNode *nodes)
{
    for (;;) {
        size_t rank = NONE;
        for (size_t s = 0; s < count; s++)
            rank = MIN(rank, climbers[s]);
        if (rank == NONE)
            return;
        for (size_t arc = upward->firsts[rank]; arc < upward->firsts[rank + 1]; arc++)
            shorten(&nodes[upward->heads[arc]], &nodes[rank], upward->there[arc]);
        for (size_t s = 0; s < count; s++)
            climbers[s] = climbers[s] == rank ? parent_of(upward, rank) : climbers[s];
    }
}

// Two minima are kept, so that each arc need not wait for the one before.
VECTORIZED static void go_down(const Graph *upward, Nodes ranks, const Sweep *sweep)
{
    for (const size_t *rank = ranks.nodes; rank < ranks.nodes + ranks.count; rank++) {
        SweptNode even = sweep->nodes[*rank], odd;
        if (!sweep->is_above[*rank])
            forget(&even);
        forget(&odd);
        const size_t end = upward->firsts[*rank + 1];
        for (size_t arc = upward->firsts[*rank]; arc < end; arc += 2) {
            const size_t other = MIN(arc + 1, end - 1);
            shorten(&even, &sweep->nodes[upward->heads[arc]], upward->back[arc]);
            shorten(&odd, &sweep->nodes[upward->heads[other]], upward->back[other]);
        }
        shorten(&even, &odd, 0);
        sweep->nodes[*rank] = even;
    }
}

static void mark_above(const Hierarchy *hierarchy, Nodes sources, bool is_above, const Sweep *sweep)
{
    for (size_t s = 0; s < sources.count; s++)
        for (size_t rank = hierarchy->ranks[sources.nodes[s]];
             rank != NONE && sweep->is_above[rank] != is_above;
             rank = parent_of(&hierarchy->upward, rank)) {
            sweep->is_above[rank] = is_above;
            if (is_above)
                forget(&sweep->nodes[rank]);
        }
}

void sweep_hierarchy(const Hierarchy *hierarchy, Nodes sources, Nodes ranks, Sweep *sweep)
{
    ASSERT(sources.count <= SOURCES);
    if (!sweep->nodes)
        *sweep = (Sweep){NEW_ALIGNED(SweptNode, hierarchy->upward.node_count),
                         NEW(bool, hierarchy->upward.node_count)};
    size_t climbers[SOURCES];
    mark_above(hierarchy, sources, true, sweep);
    for (size_t s = 0; s < sources.count; s++) {
        climbers[s] = hierarchy->ranks[sources.nodes[s]];
        sweep->nodes[climbers[s]].from[s] = 0;
    }
    go_up(&hierarchy->upward, climbers, sources.count, sweep->nodes);
    go_down(&hierarchy->upward, ranks, sweep);
    mark_above(hierarchy, sources, false, sweep);
}

void sweep_free(const Sweep *sweep)
{
    FREE_ALL(sweep->nodes, sweep->is_above);
}
