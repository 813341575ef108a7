// The customers that a facility at some spot would choose, within its capacity and the decisions of
// a branch: a knapsack with conflicts.
#pragma once

#include "methods/colgen/ryan_foster.h"
#include "methods/knapsack.h"
#include "pricing.h"

// An item is a leader with all its rows.
typedef struct {
    const Instance *instance;
    const Decisions *decisions;
    Item *items, *allowed;
    size_t count;
    double total;      // of the items' profits
    uint32_t *item_of; // each leader's, plus one
    uint8_t *marks;    // of leaders
    Ranked *order;
    uint32_t *chosen, *best; // leaders
    size_t best_count;
    double floor, work;
} ConflictKnapsack;

ConflictKnapsack new_conflict_knapsack(const Instance *instance, const Decisions *decisions);
void conflict_knapsack_free(ConflictKnapsack *knapsack);

// The profits must have all rows of a leader, or none.
void take_profits(ConflictKnapsack *knapsack, const Profits *profits_at);
// Returns a bound on the profit, which is as a rule exact if it is above the floor.
double solve_conflict_knapsack(ConflictKnapsack *knapsack, int64_t capacity, double floor);
// The rows of the last choice, if that had a profit above its floor. Returns their number.
size_t chosen_rows(ConflictKnapsack *knapsack, uint32_t *rows);
