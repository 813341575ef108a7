#include "histogram_knapsack.h"

enum { LANES = 16 };

// The bands reach up to this many times the mean profit per demand.
static const double RANGE = 2.5;

VECTORIZED static void find_bands(const Profits *profits_at, const double *restrict demands,
                                  double width, uint8_t *restrict bands)
{
    const Profits all = *profits_at;
    for (size_t b = 0; b < all.count; b++) {
        const double widths = all.profits[b] / (width * demands[b]);
        bands[b] =
            (uint8_t)(int)(all.profits[b] > 0 ? (widths < BANDS - 2 ? widths : BANDS - 2) + 1 : 0);
    }
}

VECTORIZED static double sum_where_profitable(const double *values, const double *profits,
                                              size_t count)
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

void fill_histogram(Histogram *histogram, const Profits *profits_at, const double *demands,
                    double least_capacity, uint8_t *bands)
{
    const double profit = sum_where_profitable(profits_at->profits, profits_at->profits,
                                               profits_at->count),
                 load = sum_where_profitable(demands, profits_at->profits, profits_at->count);
    *histogram = (Histogram){.width = load > least_capacity ? RANGE * profit / load / BANDS : 0};
    find_bands(profits_at, demands, histogram->width, bands);
    if (histogram->width == 0) {
        histogram->profits[1] = profit;
        return;
    }
    for (size_t b = 0; b < profits_at->count; b++) {
        histogram->loads[bands[b]] += demands[b];
        histogram->profits[bands[b]] += profits_at->profits[b];
    }
    for (size_t band = BANDS - 1; band-- > 1;) {
        histogram->loads[band] += histogram->loads[band + 1];
        histogram->profits[band] += histogram->profits[band + 1];
    }
}

// With the band's lower edge for the capacity's dual.
static double savings_from(const Histogram *histogram, size_t band, double capacity)
{
    return histogram->profits[band] +
           (double)(band - 1) * histogram->width * (capacity - histogram->loads[band]);
}

double savings_within(const Histogram *histogram, double capacity, float *threshold)
{
    size_t band = 1; // the first that fits with all better ones
    while (histogram->loads[band] > capacity)
        band++;
    *threshold = (float)band;
    if (band == 1)
        return histogram->profits[1];
    *threshold -= (float)((capacity - histogram->loads[band]) /
                          (histogram->loads[band - 1] - histogram->loads[band]));
    return fmin(savings_from(histogram, band - 1, capacity),
                band < BANDS ? savings_from(histogram, band, capacity) : INFINITY);
}
