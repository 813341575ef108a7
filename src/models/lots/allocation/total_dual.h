// Finds the dual t of the total at which the cheapest choice comes to that total. The bound is
//     L(t) = sum_b min (deviation + t pieces) - t total
// with the total's high end for t > 0, and else its low end.
#pragma once

#include "models/lots/space.h"

// What the cheapest choice is at some total dual.
typedef struct {
    double total_dual, deviation, pieces;
} Response;

// Start with the total alone, and a total dual of 0.
typedef struct {
    Range total;
    double total_dual;     // to try next, or the last one
    Response short_of_end; // the latest whose total dual was too weak
    Response past_end; // the latest whose total dual was strong enough, if its total dual is not 0
    size_t steps;
    bool has_met; // both are as cheap as any at the last total dual
} TotalDualSearch;

// Any plan within the total deviates by at least its cost with the total dual, less this.
double total_dual_term(Range total, double total_dual);
// Takes the response to `total_dual`, and sets the next one. False if no other could raise the
// bound by more than this share; the total dual then stays.
bool next_total_dual(TotalDualSearch *search, Response response, double tolerance);
