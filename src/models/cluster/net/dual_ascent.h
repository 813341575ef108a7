// Seeks the duals of the best bound, by Nesterov's gradient steps on a relaxation that is smoothed
// less and less, and whose sample of spots pricing keeps mending.
#pragma once

#include "smoothed_dual.h"

typedef struct {
    SmoothedDual smoothed;
    const Budget *budget;
    Buckets groups; // of the plan
    double saving;  // about what a facility saves
    double smoothing, work;
    double *shares; // each customer's part of its group's weight
    double *speeds, *horizons;
    Spot *spots; // for the next round's samples
    size_t spot_count, spot_capacity;
} Ascent;

// The plan gives the first duals, and its objective must be above the floor, a bound.
Ascent new_gradient_ascent(const Instance *instance, const Plan *plan, double floor,
                           const Budget *budget);
void gradient_ascent_free(Ascent *ascent);
// One round, with about so much work on steps. Returns the bound for the whole net.
double raise_duals(Ascent *ascent, double work, bool is_last);
// Only the steps.
void take_gradient_steps(Ascent *ascent, double work);
