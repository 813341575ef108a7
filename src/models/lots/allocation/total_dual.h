// Finds the toll on each piece that makes the cheapest choice come to the total: the Lagrangian
// multiplier of that constraint. A negative toll is a bonus.
#pragma once

#include "models/lots/instance.h"

// What the cheapest choice is at some toll.
typedef struct {
    double toll, deviation, pieces;
} Response;

// Start with the total alone, and a toll of 0.
typedef struct {
    Range total;
    double toll;           // to try next, or the last one
    Response short_of_end; // the latest whose toll was too weak
    Response past_end;     // the latest whose toll was strong enough, if its toll is not 0
    size_t steps;
    bool has_met; // both are as cheap as any at the last toll
} TollSearch;

// Any plan within the total deviates by at least its cost with the toll, less this.
double toll_refund(Range total, double toll);
// Takes the response to `toll`, and sets the next one. False if no other could raise the bound by
// more than this share; the toll then stays.
bool next_toll(TollSearch *search, Response response, double tolerance);
