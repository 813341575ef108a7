// The Lagrangian relaxation of the median under rules. Dualised are: "block i is served once or
// stays out" (u_i), and with duals of at most 0 "each kind has so many groups" (t), "each name is
// inherited once" (n), and the limits on moves (m) and on what stays out (w). Each centre j then
// takes the kind and name, and the blocks within all its limits, that make this least:
//     v_j = fee_j - t_kind - n_name + sum_i (c_ij + (move cost - m) moves_i(name) - u_i) x_i
// With o_i = penalty_i + (move cost - m) moves_i - w worth_i - u_i for a block that may stay out,
//     L = sum of each dual times its limit + sum_i min(o_i, 0) + the sum of the k least v_j
// where a v_j above 0 counts only if its centre must be open.
#pragma once

#include "network.h"

// The least that a centre can add to L.
typedef struct {
    double value;      // until its knapsacks have been filled, with their limits dualised too
    size_t kind, name; // NONE if it is idle, or has no name
    size_t first_block, block_count;
    bool is_filled, is_chosen;
} CenterValue;

// The answer to some duals, and room to find it.
typedef struct {
    const RuledNetwork *network;
    double bound, work;
    CenterValue *values;
    size_t *chosen, chosen_count; // centres
    uint32_t *blocks;             // of the knapsacks
    size_t block_count, block_capacity;
    double last_value,
        next_value; // that one more centre would push out, and that one less would let in

    double move_price;
    double *shifts;  // for each block, what it costs beside its distance if it moves
    double *reduced; // of each block, at the centre at hand

    Ranked *roles;
    RuledKnapsack knapsack;
    Heap heap;
} RuledLagrangian;

RuledLagrangian new_ruled_lagrangian(const RuledNetwork *network);
void ruled_lagrangian_free(const RuledLagrangian *lagrangian);

// Returns the bound at these duals, and gives its subgradient. Updates the node's duals for limits.
double solve_ruled_lagrangian(RuledLagrangian *lagrangian, RuledNode *node, const double *duals,
                              double *subgradient);

// Reduced-cost fixing, at the duals last solved: opens and shuts the centres, and bars the blocks,
// for which the bound leaves no choice below the cutoff.
void fix_by_bound(RuledLagrangian *lagrangian, RuledNode *node, const double *duals, double cutoff);
