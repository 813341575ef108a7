// The Lagrangian relaxation of the capacitated p-median problem (Mulvey and Beck, 1984). With a
// dual u_i on "row i is served once", each centre j is a knapsack of its own:
//     v_j = fee_j - max { sum_i (u_i - c_ij) x_i : sum_i demand_i x_i <= capacity_j, x_i = 0 or 1 }
//     L(u) = sum_i u_i + the sum of the k least v_j that are below 0
// With several kinds of group, each kind chooses its own centres. A centre that is a row serves
// itself. A row has arcs only to centres within its horizon, so u_i must not pass that. Where a
// knapsack's search is cut short, its upper bound stands in for the maximum.
//
// Where the centres so chosen could not hold all demand, that rule takes the place of the limit of
// k (Klincewicz and Luss, 1986), and the choice is a knapsack too:
//     L(u) = sum_i u_i + min { sum_j v_j y_j : sum_j capacity_j y_j >= demand, y_j = 0 or 1 }
#pragma once

#include "methods/heap.h"
#include "methods/knapsack.h"
#include "network.h"

// An option's v_j.
typedef struct {
    double linear; // with its capacity dualised too, which is never more than the next
    double value;  // the same until its knapsack has been filled
    uint32_t first_row, row_count;
    bool is_filled, is_chosen;
} OptionValue;

// What an arc needs of its row, in one place.
typedef struct {
    double dual, demand;
} RowTerms;

// The answer to some duals, and room to find it.
typedef struct {
    const Network *network;
    size_t threads;
    double bound, work;
    RowTerms *terms;
    OptionValue *option_values;
    size_t *chosen, chosen_count; // options
    uint32_t *rows;               // of the knapsacks
    size_t row_count, row_capacity;
    // For each kind: the value that one more option would push out, and that one less would let in.
    double *last_values, *next_values;
    // If the choice has had to hold the demand: its linear bound, and the dual of that rule.
    bool holds_demand;
    double linear_bound, demand_dual;
    Heap heap;
    Item *items;
    Ranked *order;
} Lagrangian;

Lagrangian new_lagrangian(const Network *network, size_t threads);
void lagrangian_free(Lagrangian *lagrangian);
// Returns the bound at these duals, and updates the node's capacity duals.
double solve_lagrangian(Lagrangian *lagrangian, Node *node, const double *duals);
// The bounds on plans that have a free or open option, if it had this value; and that lack a chosen
// one.
double bound_with(const Lagrangian *lagrangian, const Node *node, size_t option, double value);
double bound_without(const Lagrangian *lagrangian, const Node *node, size_t option);
// What is left of the option's capacity; it may be negative.
int64_t room_of(const Network *network, const Node *node, size_t option);
