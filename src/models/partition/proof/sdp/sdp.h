// The semidefinite relaxation. If each group were a corner of a regular simplex, and v a row's
// corner, (1 + (k - 1) v.w) / k would say whether two rows share a group. Here a row may be any
// unit vector, and that number is the pair's share. Limits on shares are kept by an augmented
// Lagrangian.
#pragma once

#include "base/sort.h"
#include "methods/colgen/pool.h"
#include "methods/colgen/ryan_foster.h"
#include "models/partition/proof/normalized.h"

enum { RANK = 24, WINDOW = 4 };

// A node of the search. The prices are the limits' multipliers.
typedef struct {
    Rules rules;
    double *vectors;     // only the leaders' count
    double *pair_prices; // a share is at least 0, and no more for rows that are apart
    double *size_prices; // on the sum of each row's shares, and then on the sum of all
    Pool facets;         // a facet's cost is its price
    double bound, first_step;
    double estimates[WINDOW]; // of the bound, after the last rounds
    size_t depth, rounds;
    size_t overdue; // the last rounds whose estimate was above the cutoff
} Embedding;

// The shares at `terms`, less the first if it is a triangle, add up to within the limits.
typedef struct {
    uint32_t first_term, end;
    double first_sign, low, high, stiffness;
    double price, next_price;
} Limit;

// All about a node's function, and its last evaluation. Matrices have a stride.
typedef struct {
    const Claim *claim;
    Embedding *node;
    size_t stride;
    double stiffness;
    double *ones;                    // a line of them
    double fewest_pairs, most_pairs; // ordered, and each row with itself too
    double *costs, *highs;           // of pairs: `highs` is 0 for those that are apart
    Limit *limits;                   // of the facets
    uint32_t *terms;
    double *units, *columns; // the rows' vectors at length 1, and their transpose
    double *shares, *slopes; // the second: of the function, by each unordered pair's share
    double *pulls;           // the slopes times the units
    double *pair_prices, *size_prices; // the next ones
    double dues;                       // the next prices times their limits
    double work;
} Lagrangian;

static inline size_t stride_for(size_t rows)
{
    return (rows + RANK - 1) / RANK * RANK;
}

Lagrangian new_augmented_lagrangian(const Claim *claim, Embedding *node);
void augmented_lagrangian_free(Lagrangian *lagrangian);
// After the node's facets have changed.
void read_facets(Lagrangian *lagrangian);
// Moves the vectors, and then the prices. Returns an estimate of the bound.
double augmented_lagrangian_step(Lagrangian *lagrangian, size_t steps, const Budget *budget);
