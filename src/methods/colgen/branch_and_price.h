// Branch, cut and price. It branches on how many groups of a kind there are, and then on whether
// two rows share a group (Ryan and Foster).
#pragma once

#include "methods/branch_and_bound.h"
#include "pricing.h"

typedef struct {
    Partitioning problem;
    const Budget *budget;
    Tree tree;
    double root_bound; // of the root's relaxation; minus infinity until there is one
} Prover;

// Takes over the groups to start from. The duals should give a good bound, and the one given is
// known to hold.
Prover *new_prover(const Partitioning *problem, Pool groups, const double *duals, double bound);
// Goes on for about so much work. Returns a bound on the plans below the cutoff: infinity if there
// are none.
double prove(Prover *prover, double work, const Budget *budget);
void prover_free(Prover *prover);

static inline bool can_go_on(const Prover *prover)
{
    return prover->tree.open.count > 0;
}
