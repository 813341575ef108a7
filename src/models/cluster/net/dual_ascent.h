// Seeks the prices of the best bound, by Nesterov's gradient steps on a market that is blurred less
// and less, and whose sample of spots the scout keeps mending.
#pragma once

#include "smoothed_dual.h"

typedef struct {
    Market market;
    const Budget *budget;
    Buckets groups; // of the plan
    double earning; // about what a facility earns
    double blur, work;
    double *shares; // each customer's part of its group's weight
    double *speeds, *horizons;
    Spot *spots; // for the next round's stalls
    size_t spot_count, spot_capacity;
} Ascent;

// The plan gives the first prices, and its objective must be above the floor, a bound.
Ascent new_gradient_ascent(const Problem *problem, const Plan *plan, double floor,
                           const Budget *budget);
void gradient_ascent_free(Ascent *ascent);
// One round, with about so much work on steps. Returns the bound for the whole net.
double raise_prices(Ascent *ascent, double work, bool is_last);
// Only the steps.
void climb(Ascent *ascent, double work);
