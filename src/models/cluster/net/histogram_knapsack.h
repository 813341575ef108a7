// What a facility of any capacity can earn from some bids, if it may take parts of customers. Bids
// are not sorted but counted into bands of profit per demand, and a band's edge is a rent for the
// room.
#pragma once

#include "pricing.h"

// Band 0 has the bids that do not pay, and band b those with up to b widths, but the last has no
// end.
enum { BANDS = 48 };

// Both sums are of a band and all better ones. With no width, all bids fit, and are in the last.
typedef struct {
    double width;
    double loads[BANDS + 1], profits[BANDS + 1];
} Tally;

// No capacity that it is asked about may be less than the least. Gives each bid's band.
void fill_tally(Tally *tally, const Bids *bids, const double *demands, double least_capacity,
                uint8_t *bands);
// Never less than the truth. The facility takes all above the cut, a band's number with a fraction.
double earnings_within(const Tally *tally, double capacity, float *cut);
