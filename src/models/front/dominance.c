#include "dominance.h"

#include "base/memory.h"
#include "base/pipeline.h"
#include "base/sort.h"
#include "dominance_tree.h"

#include <math.h>

// Below, vectors are distinct and in lexicographic order: one is beaten if an earlier one is no
// worse in every objective after the first.

// Each front's last vector is its best in the second objective (Jensen, 2003). O(n log n).
static void rank_in_two(const Vectors *vectors, bool all_ranks, uint32_t *ranks)
{
    double *lasts = NEW(double, vectors->count);
    size_t fronts = 0;
    for (size_t v = 0; v < vectors->count; v++) {
        const double second = vectors->dimensions > 1 ? vector_at(vectors, v)[1] : 0;
        size_t front = 0;
        for (size_t beyond = fronts; front < beyond;) {
            const size_t middle = (front + beyond) / 2;
            *(lasts[middle] <= second ? &front : &beyond) = middle + (lasts[middle] <= second);
        }
        if (front > 0 && !all_ranks)
            continue;
        ranks[v] = (uint32_t)front + 1;
        lasts[front] = second;
        fronts = MAX(fronts, front + 1);
    }
    free(lasts);
}

// The sweep of Kung, Luccio and Preparata (1975), on a Fenwick tree that has the best third
// objective up to each place in the second. O(n log n).
static void filter_in_three(const Vectors *vectors, uint32_t *ranks)
{
    const size_t count = vectors->count;
    Ranked *seconds = NEW(Ranked, count);
    size_t *places = NEW(size_t, count);
    double *bests = NEW(double, count + 1);
    for (size_t v = 0; v < count; v++) {
        seconds[v] = (Ranked){vector_at(vectors, v)[1], v};
        bests[v + 1] = NAN; // worse than any number, even infinity
    }
    sort_ranked(seconds, count);
    for (size_t place = 0; place < count; place++)
        places[seconds[place].index] = place + 1;
    for (size_t v = 0; v < count; v++) {
        const double third = vector_at(vectors, v)[2];
        size_t node = places[v];
        while (node > 0 && !(bests[node] <= third))
            node &= node - 1;
        ranks[v] = node == 0;
        for (node = places[v]; ranks[v] && node <= count && !(bests[node] <= third);
             node += node & -node)
            bests[node] = third;
    }
    FREE_ALL(seconds, places, bests);
}

typedef struct {
    DominanceTree dominators;
    uint32_t *ranks;
} Filter;

// In the order of the leaves, so that each search finds the nodes of the last in the cache.
static void filter_by_tree(void *context, size_t begin, size_t end)
{
    const Filter *filter = context;
    for (size_t i = begin; i < end; i++)
        filter->ranks[filter->dominators.tree.order[i]] =
            !find_dominator(&filter->dominators, vector_at(&filter->dominators.vectors, i));
}

uint32_t *rank_vectors(const Vectors *vectors, bool all_ranks, bool unique, size_t threads)
{
    enum { VECTORS_PER_RUN = 4096 };
    size_t *places = NEW(size_t, vectors->count);
    const Vectors distinct = distinct_vectors(vectors, places);
    uint32_t *distinct_ranks = NEW(uint32_t, distinct.count),
             *ranks = NEW(uint32_t, vectors->count);
    if (distinct.dimensions <= 2) {
        rank_in_two(&distinct, all_ranks, distinct_ranks);
    } else if (all_ranks) {
        rank_by_tree(&distinct, distinct_ranks);
    } else if (distinct.dimensions == 3) {
        filter_in_three(&distinct, distinct_ranks);
    } else {
        Filter filter = {dominance_tree_of(&distinct), distinct_ranks};
        parallel_for(distinct.count, VECTORS_PER_RUN, threads, filter_by_tree, &filter);
        dominance_tree_free(&filter.dominators);
    }
    for (size_t v = 0; v < vectors->count; v++) {
        ranks[v] = distinct_ranks[places[v]];
        distinct_ranks[places[v]] *= !unique;
    }
    FREE_ALL(places, distinct.values, distinct_ranks);
    return ranks;
}
