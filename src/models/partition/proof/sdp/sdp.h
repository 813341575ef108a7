// The semidefinite relaxation (Frieze and Jerrum, 1997). If each group were a corner of a regular
// simplex, and v_i row i's corner, then
//     y_ij = (1 + (k - 1) v_i.v_j) / k
// would say whether two rows share a group. Here v_i may be any unit vector, and y_ij is the pair's
// share. The bound is the least sum of c_ij y_ij with y_ij >= 0, each row's sum of shares within
// the sizes, and the facets. An augmented Lagrangian keeps those limits, on vectors of low
// rank (Burer and Monteiro, 2003).
#pragma once

#include "methods/budget.h"
#include "methods/colgen/pool.h"
#include "methods/colgen/ryan_foster.h"
#include "models/partition/proof/scaled_instance.h"

enum { RANK = 24, WINDOW = 4 };

// A node of the search. There is a dual for each limit.
typedef struct {
    Decisions decisions;
    double *vectors;    // only the leaders' count
    double *pair_duals; // a share is at least 0, and no more for rows that are apart
    double *size_duals; // on the sum of each row's shares, and then on the sum of all
    Pool facets;        // a facet's cost is its dual
    double bound, first_step;
    double estimates[WINDOW]; // of the bound, after the last rounds
    size_t depth, rounds;
    size_t overdue; // the last rounds whose estimate was above the cutoff
} SdpNode;

// The shares at `terms`, less the first if it is a triangle, add up to within the limits.
typedef struct {
    uint32_t first_term, end;
    double first_sign, low, high, penalty;
    double dual, next_dual;
} Limit;

// All about a node's function, and its last evaluation. Matrices have a stride.
typedef struct {
    const ScaledInstance *scaled;
    SdpNode *node;
    size_t stride;
    double penalty;
    double *ones;                    // a line of them
    double fewest_pairs, most_pairs; // ordered, and each row with itself too
    double *costs, *highs;           // of pairs: `highs` is 0 for those that are apart
    Limit *limits;                   // of the facets
    uint32_t *terms;
    double *units, *columns;         // the rows' vectors at length 1, and their transpose
    double *shares, *slopes;         // the second: of the function, by each unordered pair's share
    double *pulls;                   // the slopes times the units
    double *pair_duals, *size_duals; // the next ones
    double dual_terms;               // the next duals times their limits
    double work;
} AugmentedLagrangian;

static inline size_t stride_for(size_t rows)
{
    return (rows + RANK - 1) / RANK * RANK;
}

AugmentedLagrangian new_augmented_lagrangian(const ScaledInstance *scaled, SdpNode *node);
void augmented_lagrangian_free(AugmentedLagrangian *lagrangian);
// After the node's facets have changed.
void read_facets(AugmentedLagrangian *lagrangian);
// Moves the vectors, and then the duals. Returns an estimate of the bound.
double augmented_lagrangian_step(AugmentedLagrangian *lagrangian, size_t steps,
                                 const Budget *budget);
