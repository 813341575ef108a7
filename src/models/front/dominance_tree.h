// A k-d tree that finds vectors which beat a given one.
#pragma once

#include "vectors.h"

// Node n has the children 2n and 2n + 1, and each has half of its vectors. All zeros is empty.
typedef struct {
    Vectors vectors; // a copy, in the order of the leaves
    size_t *origins; // where each of those came from
    double *corners; // for each node, the least of each objective in it
    size_t first_leaf;
} Sieve;

Sieve sieve_of(const Vectors *vectors);
void sieve_free(Sieve *sieve);

// A vector of the tree that beats this one, or NULL.
const double *sieve_find_better(const Sieve *sieve, const double *vector);
// For distinct vectors in lexicographic order: 1 more than the highest rank of any that beats it.
void rank_by_tree(const Vectors *vectors, uint32_t *ranks);
