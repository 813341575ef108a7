#include "histogram_knapsack.h"

enum { LANES = 16 };

// The bands reach up to this many times the mean profit per demand.
static const double RANGE = 2.5;

VECTORIZED static void find_bands(const Bids *bids, const double *restrict demands, double width,
                                  uint8_t *restrict bands)
{
    const Bids all = *bids;
    for (size_t b = 0; b < all.count; b++) {
        const double widths = all.profits[b] / (width * demands[b]);
        bands[b] =
            (uint8_t)(int)(all.profits[b] > 0 ? (widths < BANDS - 2 ? widths : BANDS - 2) + 1 : 0);
    }
}

VECTORIZED static double sum_where_paying(const double *values, const double *profits, size_t count)
{
    double sums[LANES] = {0}, sum = 0;
    size_t start = 0;
    for (; start + LANES <= count; start += LANES)
        for (size_t lane = 0; lane < LANES; lane++) {
            const double value = values[start + lane];
            sums[lane] += profits[start + lane] > 0 ? value : 0;
        }
    for (size_t lane = 0; lane < LANES; lane++)
        sum += sums[lane] +
               (start + lane < count && profits[start + lane] > 0 ? values[start + lane] : 0);
    return sum;
}

void fill_tally(Tally *tally, const Bids *bids, const double *demands, double least_capacity,
                uint8_t *bands)
{
    const double profit = sum_where_paying(bids->profits, bids->profits, bids->count),
                 load = sum_where_paying(demands, bids->profits, bids->count);
    *tally = (Tally){.width = load > least_capacity ? RANGE * profit / load / BANDS : 0};
    find_bands(bids, demands, tally->width, bands);
    if (tally->width == 0) {
        tally->profits[1] = profit;
        return;
    }
    for (size_t b = 0; b < bids->count; b++) {
        tally->loads[bands[b]] += demands[b];
        tally->profits[bands[b]] += bids->profits[b];
    }
    for (size_t band = BANDS - 1; band-- > 1;) {
        tally->loads[band] += tally->loads[band + 1];
        tally->profits[band] += tally->profits[band + 1];
    }
}

// With the band's lower edge for a rent.
static double earnings_from(const Tally *tally, size_t band, double capacity)
{
    return tally->profits[band] +
           (double)(band - 1) * tally->width * (capacity - tally->loads[band]);
}

double earnings_within(const Tally *tally, double capacity, float *cut)
{
    size_t band = 1; // the first that fits with all better ones
    while (tally->loads[band] > capacity)
        band++;
    *cut = (float)band;
    if (band == 1)
        return tally->profits[1];
    *cut -=
        (float)((capacity - tally->loads[band]) / (tally->loads[band - 1] - tally->loads[band]));
    return fmin(earnings_from(tally, band - 1, capacity),
                band < BANDS ? earnings_from(tally, band, capacity) : INFINITY);
}
