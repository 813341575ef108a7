#include "kdtree.h"

#include "base/memory.h"
#include "base/sort.h"

#include <math.h>

// So many points show which axis is the widest.
enum { AXIS_SAMPLE = 512 };

typedef struct {
    KdTree tree;
    const Points *points;
    SplitRule rule;
    Ranked *room;
} Builder;

// Of every so many of the node's points.
static void find_box(const Builder *builder, size_t node, size_t step)
{
    const KdTree *tree = &builder->tree;
    const size_t *order = tree->order + tree->nodes[node].first;
    for (size_t axis = 0; axis < tree->dimensions; axis++) {
        const double *values = builder->points->coordinates + axis * builder->points->count;
        double low = values[*order], high = low;
        for (size_t i = step; i < tree->nodes[node].count; i += step) {
            low = MIN(low, values[order[i]]);
            high = MAX(high, values[order[i]]);
        }
        tree->lows[node * tree->dimensions + axis] = low;
        tree->highs[node * tree->dimensions + axis] = high;
    }
}

static size_t widest_axis(const KdTree *tree, size_t node)
{
    const double *lows = tree->lows + node * tree->dimensions,
                 *highs = tree->highs + node * tree->dimensions;
    size_t widest = 0;
    for (size_t axis = 1; axis < tree->dimensions; axis++)
        widest = highs[axis] - lows[axis] > highs[widest] - lows[widest] ? axis : widest;
    return widest;
}

static void build(Builder *builder, size_t node, KdNode run, size_t depth)
{
    KdTree *tree = &builder->tree;
    ASSERT(node < tree->node_limit);
    tree->nodes[node] = run;
    find_box(builder, node, is_leaf(tree, node) ? 1 : 1 + run.count / AXIS_SAMPLE);
    if (is_leaf(tree, node)) {
        tree->leaves[run.first / tree->leaf_size] = node;
        return;
    }
    const size_t axis =
        builder->rule == WIDEST_AXIS ? widest_axis(tree, node) : depth % tree->dimensions;
    const double *values = builder->points->coordinates + axis * builder->points->count;
    const size_t half = (run.count + tree->leaf_size - 1) / tree->leaf_size / 2 * tree->leaf_size;
    size_t *order = tree->order + run.first;
    for (size_t i = 0; i < run.count; i++)
        builder->room[i] = (Ranked){values[order[i]], order[i]};
    select_least(builder->room, run.count, half);
    for (size_t i = 0; i < run.count; i++)
        order[i] = builder->room[i].index;
    build(builder, 2 * node, (KdNode){run.first, half}, depth + 1);
    build(builder, 2 * node + 1, (KdNode){run.first + half, run.count - half}, depth + 1);
    for (size_t d = tree->dimensions, a = 0; a < d; a++) {
        tree->lows[node * d + a] =
            MIN(tree->lows[2 * node * d + a], tree->lows[(2 * node + 1) * d + a]);
        tree->highs[node * d + a] =
            MAX(tree->highs[2 * node * d + a], tree->highs[(2 * node + 1) * d + a]);
    }
}

KdTree new_kdtree(const Points *points, size_t leaf_size, SplitRule rule)
{
    ASSERT(points->count > 0);
    const size_t leaves = (points->count + leaf_size - 1) / leaf_size;
    size_t limit = 2;
    while (limit < 2 * leaves)
        limit *= 2;
    const KdTree tree = {.dimensions = points->dimensions,
                         .leaf_size = leaf_size,
                         .order = new_sequence(points->count),
                         .nodes = NEW(KdNode, limit),
                         .node_limit = limit,
                         .lows = NEW(double, limit * points->dimensions),
                         .highs = NEW(double, limit * points->dimensions),
                         .leaves = NEW(size_t, leaves),
                         .leaf_count = leaves};
    Builder builder = {tree, points, rule, NEW(Ranked, points->count)};
    build(&builder, 1, (KdNode){0, points->count}, 0);
    free(builder.room);
    return tree;
}

void kdtree_free(const KdTree *tree)
{
    FREE_ALL(tree->order, tree->nodes, tree->lows, tree->highs, tree->leaves);
}

// A chord is shorter than its arc.
void least_distances(const Distances *rule, const Points *gaps, double *distances)
{
    double zeros[MOST_KD_DIMENSIONS] = {0};
    const Points origin = {1, gaps->dimensions,
                           gaps->dimensions > MOST_KD_DIMENSIONS ? NEW(double, gaps->dimensions)
                                                                 : zeros};
    Metric metric = rule->metric;
    const double stretch = (metric.kind == HAVERSINE ? metric.radius : 1) * (1 - 1e-12);
    metric.kind = metric.kind == HAVERSINE ? EUCLIDEAN : metric.kind;
    measure_points(&metric, &origin, 0, gaps, distances);
    for (size_t g = 0; g < gaps->count; g++) {
        const double least =
            rule->rounding ? floor(stretch * distances[g]) : stretch * distances[g];
        distances[g] = rule->is_squared ? least * least : least;
    }
    if (origin.coordinates != zeros)
        free(origin.coordinates);
}

static void visit_below(const KdTree *tree, size_t node, const KdQuery *query)
{
    if (is_leaf(tree, node)) {
        query->visit(query->context, tree->nodes[node].first / tree->leaf_size);
        return;
    }
    double gaps[2 * MOST_KD_DIMENSIONS], distances[2];
    for (size_t axis = 0; axis < tree->dimensions; axis++)
        for (size_t side = 0; side < 2; side++) {
            const size_t cell = (2 * node + side) * tree->dimensions + axis;
            const double own =
                query->from->points.coordinates[axis * query->from->count + query->row];
            gaps[2 * axis + side] = MAX(MAX(tree->lows[cell] - own, own - tree->highs[cell]), 0);
        }
    least_distances(query->from, &(Points){2, tree->dimensions, gaps}, distances);
    const size_t nearer = distances[1] < distances[0];
    if (distances[nearer] <= *query->limit)
        visit_below(tree, 2 * node + nearer, query);
    if (distances[!nearer] <= *query->limit)
        visit_below(tree, 2 * node + !nearer, query);
}

void visit_near_leaves(const KdTree *tree, const KdQuery *query)
{
    ASSERT(tree->dimensions <= MOST_KD_DIMENSIONS);
    visit_below(tree, 1, query);
}
