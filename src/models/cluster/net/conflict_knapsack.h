// The customers that a facility at some spot would choose, within its capacity and the rules of a
// branch: a knapsack with conflicts.
#pragma once

#include "methods/colgen/pricing.h"
#include "methods/knapsack.h"
#include "pricing.h"

// An item is a leader with all its rows.
typedef struct {
    const Problem *problem;
    const Rules *rules;
    Item *items, *allowed;
    size_t count;
    double total;      // of the items' profits
    uint32_t *item_of; // each leader's, plus one
    uint8_t *marks;    // of leaders
    Ranked *order;
    uint32_t *chosen, *best; // leaders
    size_t best_count;
    double floor, work;
} Chooser;

Chooser new_chooser(const Problem *problem, const Rules *rules);
void chooser_free(Chooser *chooser);

// The bids must have all rows of a leader, or none.
void take_bids(Chooser *chooser, const Bids *bids);
// Returns a bound on the profit, which is as a rule exact if it is above the floor.
double choose(Chooser *chooser, int64_t capacity, double floor);
// The rows of the last choice, if that had a profit above its floor. Returns their number.
size_t chosen_rows(Chooser *chooser, uint32_t *rows);
