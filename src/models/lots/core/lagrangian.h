// The Lagrangian bound. Each branch bids a price for being served. A lot's saving is the sum of
// what the branches bid above their cost with it, and no plan beats the bids less the k best
// savings.
#pragma once

#include "base/sort.h"
#include "core.h"
#include "methods/budget.h"

// The plans that have the first `fixed` of these lots of the core, and none but these.
typedef struct {
    size_t *lots, fixed, count;
    float *bids; // they count from the core's bases
    double bound;
} Node;

// Room for the work, and what it has found out about the node's free lots.
typedef struct {
    const Core *core;
    const Budget *budget;
    double bound;    // at the node's bids
    Ranked *savings; // at those bids, for each free lot of the core; negated, and so best first
    float *shares;   // for each lot of the core, how much of it the relaxed plan has
    double work;     // so far, in passes over the branches

    float *limits, *weights, *kept, *trial, *direction, *excess;
    Ranked *trial_savings;
} Ascent;

// Takes all lots of the core, and a copy of the bids.
Node root_node(const Core *core, const float *bids);
Node copy_lot_node(const Node *node, size_t stride);
void lot_node_free(Node *node);

Ascent new_lot_ascent(const Core *core, const Budget *budget);
void lot_ascent_free(Ascent *ascent);
// Improves the node's bids and bound, until that reaches the target. The node must have room for a
// lot, and more free ones than that.
void raise_lot_bound(Ascent *ascent, Node *node, double target, size_t steps);
