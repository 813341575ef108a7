// How far a delivery is from a branch's demand, and which multiple of a lot comes closest.
#pragma once

#include "instance.h"

double deviation_of(const Instance *instance, size_t branch, Lot lot, int64_t multiplier);

// For each branch, the least cost with this lot, and the multiplier that has it. A cost is the
// deviation plus the total dual for each piece. Both arrays are padded; the second may be NULL.
void fit_lot(const Instance *instance, Lot lot, double total_dual, double *costs,
             double *multipliers);
// About what that takes, in passes over the branches.
double fitting_work(const Instance *instance);
