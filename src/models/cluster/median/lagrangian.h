// The Lagrangian relaxation of the median problem. Each row pays a price to any centre that serves
// it; each centre takes the rows that pay best, as far as it has room; the best centres open.
#pragma once

#include "methods/heap.h"
#include "methods/knapsack.h"
#include "network.h"

// What an option costs, less what it earns.
typedef struct {
    double linear; // with its room paid for at its rate, which is never more than the next
    double value;  // the same until its knapsack has been filled
    uint32_t first_row, row_count;
    bool is_filled, is_chosen;
} Offer;

// The answer to some prices, and room to find it.
typedef struct {
    const Network *network;
    size_t threads;
    double bound, work;
    Offer *offers;
    size_t *chosen, chosen_count; // options
    uint32_t *rows;               // of the knapsacks
    size_t row_count, row_capacity;
    // For each kind: the value that one more option would push out, and that one less would let in.
    double *last_values, *next_values;
    Heap heap;
    Item *items;
    Ranked *order;
} Market;

Market new_lagrangian(const Network *network, size_t threads);
void lagrangian_free(Market *market);
// Returns the bound at these prices, and updates the node's rates.
double solve_lagrangian(Market *market, Node *node, const double *prices);
// What is left of the option's capacity; it may be negative.
int64_t room_of(const Network *network, const Node *node, size_t option);
