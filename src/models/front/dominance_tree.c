#include "dominance_tree.h"

#include "base/memory.h"

enum { LEAF_SIZE = 8, DEEPEST = 64 };

DominanceTree dominance_tree_of(const Vectors *vectors)
{
    const size_t count = vectors->count, dimensions = vectors->dimensions;
    DominanceTree dominators = {.vectors = {NEW(double, count *dimensions), count, dimensions}};
    // The copy's room serves first for the points, axis by axis.
    const Points points = {count, dimensions, dominators.vectors.values};
    for (size_t v = 0; v < count; v++)
        for (size_t d = 0; d < dimensions; d++)
            points.coordinates[d * count + v] = vector_at(vectors, v)[d];
    if (count > 0)
        dominators.tree = new_kdtree(&points, LEAF_SIZE, AXES_IN_TURN);
    for (size_t v = 0; v < count; v++)
        COPY(vector_at(&dominators.vectors, v), vector_at(vectors, dominators.tree.order[v]),
             dimensions);
    return dominators;
}

void dominance_tree_free(DominanceTree *dominators)
{
    kdtree_free(&dominators->tree);
    free(dominators->vectors.values);
    *dominators = (DominanceTree){0};
}

INLINE bool covers(const double *corner, const double *vector, size_t dimensions)
{
    bool is_worse = false;
    for (size_t d = 0; d < dimensions; d++)
        is_worse |= corner[d] > vector[d];
    return !is_worse;
}

INLINE const double *find_better(const DominanceTree *dominators, const double *vector,
                                 size_t dimensions)
{
    size_t pending[DEEPEST], count = dominators->vectors.count > 0;
    pending[0] = 1;
    while (count > 0) {
        const size_t node = pending[--count];
        const KdNode run = dominators->tree.nodes[node];
        if (run.count > LEAF_SIZE) {
            for (size_t child = 2 * node + 2; child-- > 2 * node;) {
                pending[count] = child;
                count += beats(dominators->tree.lows + child * dimensions, vector, dimensions);
            }
            continue;
        }
        for (size_t i = run.first; i < run.first + run.count; i++) {
            const double *other = dominators->vectors.values + i * dimensions;
            if (beats(other, vector, dimensions))
                return other;
        }
    }
    return NULL;
}

// With the usual numbers of objectives as constants, the loops over them unroll.
const double *find_dominator(const DominanceTree *dominators, const double *vector)
{
    switch (dominators->vectors.dimensions) {
    case 4: return find_better(dominators, vector, 4);
    case 5: return find_better(dominators, vector, 5);
    case 6: return find_better(dominators, vector, 6);
    default: return find_better(dominators, vector, dominators->vectors.dimensions);
    }
}

typedef struct {
    DominanceTree dominators;
    uint32_t *highest; // for each node, the highest rank in it so far
    uint32_t *ranks;   // in the order of the leaves; 0 until it is known
} Ranking;

static uint32_t highest_better(const Ranking *ranking, size_t node, const double *vector,
                               uint32_t known)
{
    const DominanceTree *dominators = &ranking->dominators;
    const size_t dimensions = dominators->vectors.dimensions;
    if (ranking->highest[node] <= known ||
        !covers(dominators->tree.lows + node * dimensions, vector, dimensions))
        return known;
    const KdNode run = dominators->tree.nodes[node];
    if (run.count > LEAF_SIZE)
        return highest_better(ranking, 2 * node, vector,
                              highest_better(ranking, 2 * node + 1, vector, known));
    for (size_t i = run.first; i < run.first + run.count; i++)
        if (ranking->ranks[i] > known &&
            covers(vector_at(&dominators->vectors, i), vector, dimensions))
            known = ranking->ranks[i];
    return known;
}

void rank_by_tree(const Vectors *vectors, uint32_t *ranks)
{
    Ranking ranking = {dominance_tree_of(vectors), NULL, NEW(uint32_t, vectors->count)};
    const KdTree *tree = &ranking.dominators.tree;
    size_t *places = NEW(size_t, vectors->count);
    ranking.highest = NEW(uint32_t, tree->node_limit);
    for (size_t place = 0; place < vectors->count; place++)
        places[tree->order[place]] = place;
    for (size_t v = 0; v < vectors->count; v++) {
        ranks[v] = 1 + highest_better(&ranking, 1, vector_at(vectors, v), 0);
        ranking.ranks[places[v]] = ranks[v];
        for (size_t node = tree->leaves[places[v] / LEAF_SIZE];
             node > 0 && ranking.highest[node] < ranks[v]; node /= 2)
            ranking.highest[node] = ranks[v];
    }
    FREE_ALL(places, ranking.highest, ranking.ranks);
    dominance_tree_free(&ranking.dominators);
}
