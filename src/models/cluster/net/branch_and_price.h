// The proof, by branch and price: a column is a facility's customers, and the scout finds the best.
#pragma once

#include "methods/colgen/branch_and_price.h"
#include "models/cluster/kinds.h"

typedef struct {
    const Problem *problem;
    const Budget *budget;
    Plan *best;
    Kinds kinds;
    Quota *quotas;
    double bound;
    Prover *prover;
} Proof;

// The prices give about the bound. The plan's objective must be above that, and later steps may
// improve it.
void begin_net_proof(Proof *proof, const Problem *problem, Plan *best, const double *prices,
                     double bound);
// Goes on for about so much work, and returns the bound.
double continue_net_proof(Proof *proof, double work, const Budget *budget);
void net_proof_free(Proof *proof);
