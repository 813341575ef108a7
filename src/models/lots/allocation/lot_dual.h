// The dual y >= 0 of "this lot is ordered N times or more". If each branch b has a rival cost r_b
// without the lot, then the branches cost at least
//     L(y) = sum_b min (r_b, min_m (c_bm - y m)) + y N
// whenever the lot is ordered.
#pragma once

#include "models/lots/instance.h"

// About what it takes to find one.
enum { FITS_PER_DUAL = 8 };

typedef struct {
    double dual, bound;
} LotDual;

// The best dual, to about this share of the bound. Branches with a rival cost of minus infinity
// cannot take the lot, and do not count. The costs are room for the work, twice the stride long.
LotDual best_lot_dual(const Instance *instance, Lot lot, double total_dual, const double *rivals,
                      double tolerance, double *costs);
// As fit_lot, where each lot that is delivered earns its dual.
void fit_lot_at(const Instance *instance, Lot lot, double total_dual, double lot_dual,
                double *costs, double *multipliers);
// What ordering a lot at all adds to a bound.
double fee_of(const LotRules *rules, double lot_dual);
