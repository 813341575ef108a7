// The proof, by branch and price: a column is a facility's customers, and pricing.h finds the best.
#pragma once

#include "methods/bound.h"
#include "methods/colgen/branch_and_price.h"
#include "models/cluster/kinds.h"

typedef struct {
    const Instance *instance;
    const Budget *budget;
    Plan *best;
    Kinds kinds;
    KindLimit *kind_limits;
    Bound *bound;
    Prover *prover;
} Proof;

// The duals give about the bound. The plan's objective must be above that, and later steps may
// improve both.
void begin_net_proof(Proof *proof, const Instance *instance, Plan *best, const double *duals,
                     Bound *bound);
// Goes on for about so much work.
void continue_net_proof(Proof *proof, double work, const Budget *budget);
void net_proof_free(Proof *proof);
