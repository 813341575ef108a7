#include "spatial_index.h"

#include "base/memory.h"
#include "bundles.h"

static KdTree tree_of_first_copies(const Distances *rows, size_t most_copies)
{
    Buckets places = equal_points(&rows->points);
    size_t *kept = NEW(size_t, rows->count), count = 0;
    for (size_t place = 0; place < places.count; place++)
        for (size_t m = 0; m < MIN(bucket_size(&places, place), most_copies); m++)
            kept[count++] = bucket_members(&places, place)[m];
    Distances subset = distances_subset(rows, kept, count);
    const KdTree tree = new_kdtree(&subset.points, LEAF, WIDEST_AXIS);
    for (size_t r = 0; r < count; r++)
        tree.order[r] = kept[tree.order[r]];
    distances_free(&subset);
    buckets_free(&places);
    free(kept);
    return tree;
}

SpatialIndex index_rows(const Distances *rows, size_t most_copies)
{
    if (!suits_boxes(rows) || rows->count <= 8 * (size_t)LEAF)
        return (SpatialIndex){0};
    const KdTree tree = most_copies ? tree_of_first_copies(rows, most_copies)
                                    : new_kdtree(&rows->points, LEAF, WIDEST_AXIS);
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
    OfferRows *offer;
    void *context;
} Lookup;

static void offer_leaf(void *context, size_t leaf)
{
    const Lookup *lookup = context;
    const Distances *rows = &lookup->index->leaves[leaf];
    double distances[LEAF];
    distances_from(lookup->from, lookup->row, rows, distances);
    lookup->offer(lookup->context, lookup->index->tree.order + leaf * LEAF, distances, rows->count);
}

void offer_near_rows(const SpatialIndex *index, const Distances *from, size_t row,
                     const double *limit, OfferRows *offer, void *context)
{
    visit_near_leaves(&index->tree, &(KdQuery){from, row, limit, offer_leaf,
                                               &(Lookup){index, from, row, offer, context}});
}
