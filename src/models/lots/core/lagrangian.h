// The Lagrangian bound. With a dual t on the total, a branch b costs c_bl with lot l: its least
// deviation plus t for each piece. With a dual u_b on "branch b is served once":
//     saving_l = sum_b max(u_b - c_bl, 0) - fee_l
//     L(t, u) = sum_b u_b - t total - the sum of the k greatest savings that are positive
// where the total is its high end for t > 0, and else its low end. The fee is the opening cost; a
// minimum order adds to it and lowers c_bl, as in ../allocation/lot_dual.h. Over the lots of the
// core, this bounds the plans that they make. ../pricing/pricing.h extends it to all lots, and that
// bound is reported.
#pragma once

#include "base/sort.h"
#include "core.h"
#include "methods/budget.h"

// The plans that have the first `fixed` of these lots of the core, and none but these.
typedef struct {
    size_t *lots, fixed, count;
    float *duals; // they count from the core's bases
    double bound;
} Node;

// Room for the work, and what it has found out about the node's free lots.
typedef struct {
    const Core *core;
    const Budget *budget;
    double paid;     // the fees of the fixed lots
    double bound;    // at the node's duals
    Ranked *savings; // at those duals, for each free lot of the core; negated, and so best first
    float *shares;   // for each lot of the core, how much of it the relaxed plan has
    double work;     // so far, in passes over the branches

    float *limits, *weights, *kept, *trial, *direction, *subgradient;
    Ranked *trial_savings;
} Ascent;

// Takes all lots of the core, and a copy of the duals.
Node root_node(const Core *core, const float *duals);
Node copy_lot_node(const Node *node, size_t stride);
void lot_node_free(Node *node);

// How many of its free lots a relaxed plan may take.
static inline size_t room_in(const Core *core, const Node *node)
{
    return MIN(core->instance->rules.k, node->count) - node->fixed;
}

Ascent new_lot_ascent(const Core *core, const Budget *budget);
void lot_ascent_free(Ascent *ascent);
// Improves the node's duals and bound, until that reaches the target. The node must have room for a
// lot, and a free one.
void raise_lot_bound(Ascent *ascent, Node *node, double target, size_t steps);
