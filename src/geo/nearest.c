#include "nearest.h"

#include "base/memory.h"
#include "base/pipeline.h"
#include "base/sort.h"
#include "kdtree.h"

#include <float.h>
#include <math.h>

// A block of rows looks at no more than so many times the neighbours that it wants.
enum { MOST_LOOKS = 24 };

float float_below(double value)
{
    const float near = value > FLT_MAX ? FLT_MAX : (float)value;
    return near > value ? nextafterf(near, -INFINITY) : near;
}

static Neighbours new_neighbours(size_t rows, size_t wanted)
{
    return (Neighbours){wanted, NEW(Neighbour, rows * wanted), NEW(float, rows)};
}

void neighbours_free(Neighbours *neighbours)
{
    free(neighbours->lists);
    free(neighbours->horizons);
    *neighbours = (Neighbours){0};
}

// Returns the least distance of those that it leaves out. `indices` may be NULL.
static double keep_nearest(Neighbours *found, size_t row, const double *distances,
                           const size_t *indices, size_t count, double scale, Ranked *room)
{
    double horizon = INFINITY;
    for (size_t j = 0; j < count; j++)
        room[j] = (Ranked){distances[j], indices ? indices[j] : j};
    select_least(room, count, found->wanted);
    for (size_t j = 0; j < found->wanted; j++)
        found->lists[row * found->wanted + j] =
            (Neighbour){(uint32_t)room[j].index, float_below(room[j].key * scale)};
    for (size_t j = found->wanted; j < count; j++)
        horizon = MIN(horizon, room[j].key);
    return horizon;
}

typedef struct {
    MeasureRow *measure;
    const void *context;
    size_t others;
    double scale;
    const Budget *budget;
    Neighbours found;
} Scan;

static void scan_rows(void *context, size_t begin, size_t end)
{
    Scan *scan = context;
    double *distances = NEW(double, scan->others);
    Ranked *room = NEW(Ranked, scan->others);
    for (size_t row = begin; row < end && !budget_is_spent(scan->budget); row++) {
        scan->measure(scan->context, row, distances);
        scan->found.horizons[row] =
            float_below(scan->scale * keep_nearest(&scan->found, row, distances, NULL, scan->others,
                                                   scan->scale, room));
    }
    free(distances);
    free(room);
}

Neighbours nearest_by_rows(MeasureRow *measure, const void *context, size_t rows, size_t others,
                           size_t wanted, double scale, const Budget *budget)
{
    Scan scan = {measure, context, others, scale, budget, new_neighbours(rows, wanted)};
    parallel_for(rows, LEAF, budget->threads, scan_rows, &scan);
    if (budget_is_spent(budget))
        neighbours_free(&scan.found);
    return scan.found;
}

typedef struct {
    const Distances *from, *to;
    KdTree blocks, leaves; // a block is a leaf of the tree of `from`
    double scale;
    const Budget *budget;
    Neighbours found;
} Lookup;

// The nearest `count` leaves come first, in order of the least distance that the boxes allow.
static Ranked *leaves_near(const Lookup *lookup, size_t block, size_t count)
{
    const KdTree *blocks = &lookup->blocks, *leaves = &lookup->leaves;
    const size_t dimensions = leaves->dimensions, own = blocks->leaves[block] * dimensions;
    const Points gaps = {leaves->leaf_count, dimensions,
                         NEW(double, dimensions * leaves->leaf_count)};
    for (size_t leaf = 0; leaf < gaps.count; leaf++)
        for (size_t axis = 0, cell = leaves->leaves[leaf] * dimensions; axis < dimensions;
             axis++, cell++)
            gaps.coordinates[axis * gaps.count + leaf] =
                MAX(MAX(leaves->lows[cell] - blocks->highs[own + axis],
                        blocks->lows[own + axis] - leaves->highs[cell]),
                    0);
    double *distances = NEW(double, leaves->leaf_count);
    least_distances(lookup->from, &gaps, distances);
    Ranked *near = NEW(Ranked, leaves->leaf_count);
    for (size_t leaf = 0; leaf < leaves->leaf_count; leaf++)
        near[leaf] = (Ranked){distances[leaf], leaf};
    select_least(near, leaves->leaf_count, count);
    sort_ranked(near, count);
    free(gaps.coordinates);
    free(distances);
    return near;
}

// Looks into so many leaves, and at least the rows that it wants. Returns the farthest horizon.
static double look_into(Lookup *lookup, size_t block, const Ranked *near, size_t count,
                        size_t row_step)
{
    const KdTree *leaves = &lookup->leaves;
    size_t *indices = NEW(size_t, count * LEAF), points = 0;
    for (size_t l = 0; l < count; l++) {
        const KdNode leaf = leaves->nodes[leaves->leaves[near[l].index]];
        COPY(indices + points, leaves->order + leaf.first, leaf.count);
        points += leaf.count;
    }
    Distances others = distances_subset(lookup->to, indices, points);
    double *distances = NEW(double, points), farthest = 0;
    Ranked *room = NEW(Ranked, points);
    for (size_t r = 0; r < lookup->blocks.nodes[lookup->blocks.leaves[block]].count;
         r += row_step) {
        const size_t row = lookup->blocks.order[block * LEAF + r];
        distances_from(lookup->from, row, &others, distances);
        const double horizon =
            keep_nearest(&lookup->found, row, distances, indices, points, lookup->scale, room);
        lookup->found.horizons[row] = float_below(
            lookup->scale * fmin(horizon, count < leaves->leaf_count ? near[count].key : INFINITY));
        farthest = MAX(farthest, horizon);
    }
    distances_free(&others);
    FREE_ALL(indices, distances, room);
    return farthest;
}

// A few of a block's rows show how far all must look.
static void look_up_blocks(void *context, size_t begin, size_t end)
{
    Lookup *lookup = context;
    const size_t all = lookup->leaves.leaf_count, least = lookup->found.wanted / LEAF + 2;
    const size_t most = MIN(MOST_LOOKS * least, all);
    for (size_t block = begin; block < end && !budget_is_spent(lookup->budget); block++) {
        Ranked *near = leaves_near(lookup, block, MIN(most + 1, all));
        const double reach = look_into(lookup, block, near, MIN(4 * least, all), LEAF / 8);
        size_t count = MIN(least, all);
        while (count < most && near[count].key <= reach)
            count++;
        look_into(lookup, block, near, count, 1);
        free(near);
    }
}

Neighbours nearest_points(const Distances *from, const Distances *to, size_t wanted, double scale,
                          const Budget *budget)
{
    const KdTree blocks = new_kdtree(&from->points, LEAF, WIDEST_AXIS);
    Lookup lookup = {.from = from,
                     .to = to,
                     .blocks = blocks,
                     .leaves = from == to ? blocks : new_kdtree(&to->points, LEAF, WIDEST_AXIS),
                     .scale = scale,
                     .budget = budget,
                     .found = new_neighbours(from->count, wanted)};
    parallel_for(lookup.blocks.leaf_count, 1, budget->threads, look_up_blocks, &lookup);
    if (budget_is_spent(budget))
        neighbours_free(&lookup.found);
    kdtree_free(&lookup.blocks);
    if (from != to)
        kdtree_free(&lookup.leaves);
    return lookup.found;
}
