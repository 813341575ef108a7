// A k-d tree (Bentley, 1975): each node is a run of the points in the tree's order, with the box
// around them.
#pragma once

#include "distances.h"

// The leaf size that suits distances, which are measured to a whole leaf at once.
enum { LEAF = 64 };
// Beyond so many dimensions, boxes rule out little.
enum { MOST_KD_DIMENSIONS = 8 };

// Splitting the widest axis suits axes of one unit; taking them in turn suits any.
typedef enum { WIDEST_AXIS, AXES_IN_TURN } SplitRule;

typedef struct {
    size_t first, count;
} KdNode;

// The root is node 1, and node n has the children 2n and 2n + 1. All leaves but the last are full.
// All zeros is no tree.
typedef struct {
    size_t dimensions, leaf_size;
    size_t *order;
    KdNode *nodes;
    size_t node_limit;          // above every node's number
    double *lows, *highs;       // node by node
    size_t *leaves, leaf_count; // their nodes, in order
} KdTree;

// Whether boxes around these rows bound their distances well.
static inline bool suits_boxes(const Distances *rows)
{
    return rows->points.coordinates && rows->points.dimensions <= MOST_KD_DIMENSIONS &&
           !rows->pair_weight;
}

// There must be a point.
KdTree new_kdtree(const Points *points, size_t leaf_size, SplitRule rule);
void kdtree_free(const KdTree *tree);

static inline bool is_leaf(const KdTree *tree, size_t node)
{
    return tree->nodes[node].count <= tree->leaf_size;
}

// For each of these gaps along the axes, the least distance of two rows that have it.
void least_distances(const Distances *rule, const Points *gaps, double *distances);

// Visits, nearer ones first, each leaf that may have a point within the limit of the row. A visit
// may lower the limit. The tree has at most MOST_KD_DIMENSIONS.
typedef struct {
    const Distances *from;
    size_t row;
    const double *limit;
    void (*visit)(void *context, size_t leaf);
    void *context;
} KdQuery;

void visit_near_leaves(const KdTree *tree, const KdQuery *query);
