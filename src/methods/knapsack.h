// The 0-1 knapsack problem, by depth-first search in order of profit per weight (Horowitz and
// Sahni).
#pragma once

#include "base/sort.h"

typedef struct {
    double profit; // above 0
    int64_t weight;
    uint32_t row;
} Item;

typedef struct {
    double bound;         // the greatest profit, or above it if the search was cut short
    double capacity_dual; // the profit per weight of the first item that does not fit; 0 if all do
    size_t count, steps;
} Knapsack;

// Writes the rows of the best items found to `chosen`. There must be room for as many, there and in
// `order`.
Knapsack fill_knapsack(const Item *items, size_t count, int64_t room, Ranked *order,
                       uint32_t *chosen);
// The same with far more patience, and for many items too, but only if the bound is above the
// floor.
Knapsack fill_knapsack_well(const Item *items, size_t count, int64_t room, double floor,
                            Ranked *order, uint32_t *chosen);
