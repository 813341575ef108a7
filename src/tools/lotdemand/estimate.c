#include "estimate.h"

#include "base/memory.h"

#include <math.h>

// Each cell's mean, over the products offered there, of its sales as a multiple of the product's
// mean cell. A product that sold nothing says nothing, and is left out.
double *estimate_jointly(const History *history)
{
    const size_t cells = history->rows * history->sizes;
    const Entry *const end = history->sales + history->count;
    double *sold = NEW(double, history->products), *spread = NEW(double, history->products);
    double *demand = NEW(double, cells), *offers = NEW(double, cells);
    for (const Entry *sale = history->sales; sale < end; sale++) {
        sold[sale->first] += sale->sum;
        spread[sale->first] = history->lists_offers ? spread[sale->first] + 1 : 1;
    }
    for (const Entry *sale = history->sales; sale < end; sale++)
        if (sold[sale->first] > 0) {
            demand[sale->second] += sale->sum / sold[sale->first] * spread[sale->first];
            offers[sale->second]++;
        }
    for (size_t cell = 0; history->lists_offers && cell < cells; cell++)
        demand[cell] = offers[cell] > 0 ? demand[cell] / offers[cell] : NAN;
    FREE_ALL(sold, spread, offers);
    return demand;
}

// The same equation twice: for volumes as if there were one size, and for profiles as if a product
// were another one in each row.
double *estimate_separately(const History *history)
{
    const size_t sizes = history->sizes;
    Tally by_row = {0};
    Entry *within_rows = CLONE(history->sales, history->count);
    for (size_t s = 0; s < history->count; s++)
        within_rows[s].second /= (uint32_t)sizes;
    tally_add_all(&by_row, within_rows, history->count);
    for (size_t s = 0; s < history->count; s++)
        within_rows[s].second = history->sales[s].second;
    double *volumes = estimate_jointly(&(History){by_row.entries, by_row.count, history->products,
                                                  history->rows, 1, history->lists_offers});
    double *demand = estimate_jointly(&(History){within_rows, history->count, by_row.count,
                                                 history->rows, sizes, history->lists_offers});
    for (size_t row = 0; row < history->rows; row++) {
        double *profile = demand + row * sizes, sum = 0;
        for (size_t s = 0; s < sizes; s++)
            sum += fmax(profile[s], 0);
        for (size_t s = 0; s < sizes; s++)
            profile[s] = sum > 0 ? volumes[row] * profile[s] / sum : volumes[row];
    }
    tally_free(&by_row);
    free(within_rows);
    free(volumes);
    return demand;
}
