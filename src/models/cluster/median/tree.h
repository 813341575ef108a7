// The bound for the median models, and the branch and bound that closes it.
#pragma once

#include "base/rng.h"
#include "dual_ascent.h"
#include "methods/bound.h"
#include "methods/branch_and_bound.h"

typedef struct {
    Network network;
    const Budget *budget;
    Plan *best;
    Node *root;     // until the tree takes it
    Bound bound;    // unscaled
    double outside; // scaled, on plans with an arc that was left out
    Tree tree;
    Ascent ascents[PLUNGES];
} Proof;

// The plan's objective must be above 0. The later steps may improve it.
void begin_median_proof(Proof *proof, const Instance *instance, Plan *best, double most_arcs,
                        const WarmStart *warm_start, const Budget *budget);
// Both go on for about so much work. The first only raises the root's bound.
void raise_bound(Proof *proof, double work);
void branch_and_bound(Proof *proof, double work);
// A plan from the root's duals, for about so much work. It may not fit, or be none. One that
// turns up on the way may replace `best`. Several threads may ask at once.
Plan suggest_plan(const Proof *proof, double work, Rng *rng, const Budget *budget, Plan *best);
// Whether more branching could raise the bound.
bool can_branch(const Proof *proof);
// Whether the plan is proven, or has become too cheap for the scale of the costs.
bool is_finished(const Proof *proof);
void median_proof_free(Proof *proof);
