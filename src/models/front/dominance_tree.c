#include "dominance_tree.h"

#include "base/memory.h"
#include "base/sort.h"

#include <math.h>

enum { LEAF_SIZE = 8, DEEPEST = 64 };

static size_t leaf_start(const Sieve *sieve, size_t leaf)
{
    return (leaf - sieve->first_leaf) * sieve->vectors.count >> __builtin_ctzll(sieve->first_leaf);
}

static double *corner_of(const Sieve *sieve, size_t node)
{
    return sieve->corners + node * sieve->vectors.dimensions;
}

// The node has `leaves` leaves below it, and splits by the objectives in turn.
static void build(Sieve *sieve, const Vectors *given, Ranked *items, size_t node, size_t leaves,
                  size_t turn)
{
    const size_t dimensions = given->dimensions;
    const size_t begin = leaf_start(sieve, node * leaves),
                 end = leaf_start(sieve, (node + 1) * leaves);
    double *corner = corner_of(sieve, node);
    if (leaves == 1) {
        for (size_t d = 0; d < dimensions; d++)
            corner[d] = INFINITY;
        for (size_t i = begin; i < end; i++) {
            const double *vector = vector_at(given, sieve->origins[i] = items[i].index);
            for (size_t d = 0; d < dimensions; d++)
                corner[d] = MIN(corner[d], vector[d]);
            COPY(vector_at(&sieve->vectors, i), vector, dimensions);
        }
        return;
    }
    for (size_t i = begin; i < end; i++)
        items[i].key = vector_at(given, items[i].index)[turn];
    select_least(items + begin, end - begin, leaf_start(sieve, node * leaves + leaves / 2) - begin);
    for (size_t child = 2 * node; child <= 2 * node + 1; child++)
        build(sieve, given, items, child, leaves / 2, turn + 1 < dimensions ? turn + 1 : 0);
    for (size_t d = 0; d < dimensions; d++)
        corner[d] = MIN(corner_of(sieve, 2 * node)[d], corner_of(sieve, 2 * node + 1)[d]);
}

Sieve sieve_of(const Vectors *vectors)
{
    const size_t count = vectors->count, dimensions = vectors->dimensions;
    size_t leaves = 1;
    while (leaves * LEAF_SIZE < count)
        leaves *= 2;
    Sieve sieve = {{NEW(double, count *dimensions), count, dimensions},
                   NEW(size_t, count),
                   NEW(double, 2 * leaves * dimensions),
                   leaves};
    Ranked *items = NEW(Ranked, count);
    for (size_t i = 0; i < count; i++)
        items[i].index = i;
    build(&sieve, vectors, items, 1, leaves, 0);
    free(items);
    return sieve;
}

void sieve_free(Sieve *sieve)
{
    FREE_ALL(sieve->vectors.values, sieve->origins, sieve->corners);
    *sieve = (Sieve){0};
}

INLINE bool covers(const double *corner, const double *vector, size_t dimensions)
{
    bool is_worse = false;
    for (size_t d = 0; d < dimensions; d++)
        is_worse |= corner[d] > vector[d];
    return !is_worse;
}

INLINE const double *find_better(const Sieve *sieve, const double *vector, size_t dimensions)
{
    size_t pending[DEEPEST], count = sieve->vectors.count > 0;
    pending[0] = 1;
    while (count > 0) {
        const size_t node = pending[--count];
        if (node < sieve->first_leaf) {
            for (size_t child = 2 * node + 2; child-- > 2 * node;) {
                pending[count] = child;
                count += beats(sieve->corners + child * dimensions, vector, dimensions);
            }
            continue;
        }
        for (size_t i = leaf_start(sieve, node), end = leaf_start(sieve, node + 1); i < end; i++) {
            const double *other = sieve->vectors.values + i * dimensions;
            if (beats(other, vector, dimensions))
                return other;
        }
    }
    return NULL;
}

// With the usual numbers of objectives as constants, the loops over them unroll.
const double *sieve_find_better(const Sieve *sieve, const double *vector)
{
    switch (sieve->vectors.dimensions) {
    case 4: return find_better(sieve, vector, 4);
    case 5: return find_better(sieve, vector, 5);
    case 6: return find_better(sieve, vector, 6);
    default: return find_better(sieve, vector, sieve->vectors.dimensions);
    }
}

typedef struct {
    Sieve sieve;
    uint32_t *highest; // for each node, the highest rank in it so far
    uint32_t *ranks;   // in the order of the leaves; 0 until it is known
} Ranking;

static uint32_t highest_better(const Ranking *ranking, size_t node, const double *vector,
                               uint32_t known)
{
    const Sieve *sieve = &ranking->sieve;
    const size_t dimensions = sieve->vectors.dimensions;
    if (ranking->highest[node] <= known || !covers(corner_of(sieve, node), vector, dimensions))
        return known;
    if (node < sieve->first_leaf)
        return highest_better(ranking, 2 * node, vector,
                              highest_better(ranking, 2 * node + 1, vector, known));
    for (size_t i = leaf_start(sieve, node); i < leaf_start(sieve, node + 1); i++)
        if (ranking->ranks[i] > known && covers(vector_at(&sieve->vectors, i), vector, dimensions))
            known = ranking->ranks[i];
    return known;
}

void rank_by_tree(const Vectors *vectors, uint32_t *ranks)
{
    Ranking ranking = {sieve_of(vectors), NULL, NEW(uint32_t, vectors->count)};
    const Sieve *sieve = &ranking.sieve;
    size_t *places = NEW(size_t, vectors->count), *leaves = NEW(size_t, vectors->count);
    ranking.highest = NEW(uint32_t, 2 * sieve->first_leaf);
    for (size_t leaf = sieve->first_leaf; leaf < 2 * sieve->first_leaf; leaf++)
        for (size_t i = leaf_start(sieve, leaf); i < leaf_start(sieve, leaf + 1); i++) {
            places[sieve->origins[i]] = i;
            leaves[sieve->origins[i]] = leaf;
        }
    for (size_t v = 0; v < vectors->count; v++) {
        ranks[v] = ranking.ranks[places[v]] =
            1 + highest_better(&ranking, 1, vector_at(vectors, v), 0);
        for (size_t node = leaves[v]; node > 0 && ranking.highest[node] < ranks[v]; node /= 2)
            ranking.highest[node] = ranks[v];
    }
    FREE_ALL(places, leaves, ranking.highest, ranking.ranks);
    sieve_free(&ranking.sieve);
}
