// What a facility of any capacity can save from some customers' profits, if it may take parts of
// customers. Profits are not sorted but counted into bands of profit per demand, and a band's edge
// is a dual on the capacity.
#pragma once

#include "pricing.h"

// Band 0 has the customers with no profit, and band b those with up to b widths, but the last has
// no end.
enum { BANDS = 48 };

// Both sums are of a band and all better ones. With no width, all customers fit, and are in the
// last.
typedef struct {
    double width;
    double loads[BANDS + 1], profits[BANDS + 1];
} Histogram;

// No capacity that it is asked about may be less than the least. Gives each customer's band.
void fill_histogram(Histogram *histogram, const Profits *profits_at, const double *demands,
                    double least_capacity, uint8_t *bands);
// Never less than the truth. The facility takes all above the threshold, which is a band's number
// with a fraction.
double savings_within(const Histogram *histogram, double capacity, float *threshold);
