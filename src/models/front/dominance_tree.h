// Finds vectors that beat a given one. Only a node whose low corner does can have any.
#pragma once

#include "geo/kdtree.h"
#include "vectors.h"

// All zeros is empty.
typedef struct {
    KdTree tree;
    Vectors vectors; // a copy, in the tree's order
} DominanceTree;

DominanceTree dominance_tree_of(const Vectors *vectors);
void dominance_tree_free(DominanceTree *dominators);

// A vector of the tree that beats this one, or NULL.
const double *find_dominator(const DominanceTree *dominators, const double *vector);
// For distinct vectors in lexicographic order: 1 more than the highest rank of any that beats it.
void rank_by_tree(const Vectors *vectors, uint32_t *ranks);
