#include "choice.h"

#include "base/memory.h"

#include <math.h>

static void keep_nearest(Choice *choice)
{
    select_least(choice->chosen, choice->count, choice->nearest);
    choice->count = choice->nearest;
    choice->limit = -INFINITY;
    for (size_t c = 0; c < choice->count; c++)
        choice->limit = MAX(choice->limit, choice->chosen[c].key);
}

void offer_rows(Choice *choice, const size_t *rows, const double *distances, size_t count)
{
    for (size_t r = 0; r < count; r++) {
        const size_t row = rows ? rows[r] : r;
        if (distances[r] > choice->limit || row == choice->itself)
            continue;
        choice->chosen[choice->count++] = (Ranked){distances[r], row};
        if (choice->nearest && choice->count > 2 * choice->nearest)
            keep_nearest(choice);
    }
}

void finish_choice(Choice *choice, double *room)
{
    Ranked *chosen = choice->chosen;
    bool is_in_order = !choice->nearest;
    for (size_t c = 1; c < choice->count && is_in_order; c++)
        is_in_order = chosen[c - 1].index < chosen[c].index;
    if (is_in_order)
        return;
    for (size_t c = 0; !choice->nearest && c < choice->count; c++) {
        room[chosen[c].index] = chosen[c].key;
        chosen[c].key = 0;
    }
    sort_ranked(chosen, choice->count);
    for (size_t c = 0; !choice->nearest && c < choice->count; c++)
        chosen[c].key = room[chosen[c].index];
    choice->count = choice->nearest ? MIN(choice->count, choice->nearest) : choice->count;
}

SpatialIndex index_rows(const Distances *rows)
{
    if (!rows->points.coordinates || rows->points.dimensions > MOST_KD_DIMENSIONS ||
        rows->pair_weight || rows->count <= 8 * (size_t)LEAF)
        return (SpatialIndex){0};
    const KdTree tree = new_kdtree(&rows->points, LEAF, WIDEST_AXIS);
    Distances *leaves = NEW(Distances, tree.leaf_count);
    for (size_t leaf = 0; leaf < tree.leaf_count; leaf++)
        leaves[leaf] =
            distances_subset(rows, tree.order + leaf * LEAF, tree.nodes[tree.leaves[leaf]].count);
    return (SpatialIndex){tree, leaves};
}

void spatial_index_free(const SpatialIndex *index)
{
    for (size_t leaf = 0; leaf < index->tree.leaf_count; leaf++)
        distances_free(&index->leaves[leaf]);
    kdtree_free(&index->tree);
    free(index->leaves);
}

typedef struct {
    const SpatialIndex *index;
    const Distances *from;
    size_t row;
    Choice *choice;
} Lookup;

static void offer_leaf(void *context, size_t leaf)
{
    const Lookup *lookup = context;
    const Distances *rows = &lookup->index->leaves[leaf];
    double distances[LEAF];
    distances_from(lookup->from, lookup->row, rows, distances);
    offer_rows(lookup->choice, lookup->index->tree.order + leaf * LEAF, distances, rows->count);
}

void offer_near_rows(const SpatialIndex *index, const Distances *from, size_t row, Choice *choice)
{
    visit_near_leaves(&index->tree, &(KdQuery){from, row, &choice->limit, offer_leaf,
                                               &(Lookup){index, from, row, choice}});
}
