#include "estimate.h"

#include "base/memory.h"

#include <math.h>

double *weights_of_pieces(const History *history)
{
    double *sold = NEW(double, history->products), *weights = NEW(double, history->products);
    for (const Entry *sale = history->sales; sale < history->sales + history->count; sale++) {
        sold[sale->first] += sale->sum;
        weights[sale->first] = history->lists_offers ? weights[sale->first] + 1 : 1;
    }
    for (size_t p = 0; p < history->products; p++)
        weights[p] = sold[p] > 0 ? weights[p] / sold[p] : 0;
    free(sold);
    return weights;
}

// Each cell's mean, over the products offered there, of its sales as a multiple of the product's
// mean cell. A product that sold nothing says nothing, and is left out.
double *estimate_jointly(const History *history)
{
    const size_t cells = history->rows * history->sizes;
    double *weights = weights_of_pieces(history);
    double *demand = NEW(double, cells), *offers = NEW(double, cells);
    for (const Entry *sale = history->sales; sale < history->sales + history->count; sale++) {
        demand[sale->second] += sale->sum * weights[sale->first];
        offers[sale->second] += weights[sale->first] > 0;
    }
    for (size_t cell = 0; history->lists_offers && cell < cells; cell++)
        demand[cell] = offers[cell] > 0 ? demand[cell] / offers[cell] : NAN;
    FREE_ALL(weights, offers);
    return demand;
}

Entry *sales_by_pair(const History *history, Tally *pairs)
{
    Entry *sales = CLONE(history->sales, history->count);
    for (size_t s = 0; s < history->count; s++)
        sales[s].second /= (uint32_t)history->sizes;
    tally_add_all(pairs, sales, history->count);
    for (size_t s = 0; s < history->count; s++)
        sales[s].second = history->sales[s].second;
    return sales;
}

History history_within_rows(const History *history, const Tally *pairs, const Entry *sales)
{
    History within = *history;
    within.sales = sales;
    within.products = pairs->count;
    return within;
}

// The same equation twice: for volumes as if there were one size, and for profiles within rows.
double *estimate_separately(const History *history)
{
    const size_t sizes = history->sizes;
    Tally by_row = {0};
    Entry *within_rows = sales_by_pair(history, &by_row);
    History of_volumes = *history;
    of_volumes.sales = by_row.entries;
    of_volumes.count = by_row.count;
    of_volumes.sizes = 1;
    const History of_profiles = history_within_rows(history, &by_row, within_rows);
    double *volumes = estimate_jointly(&of_volumes), *demand = estimate_jointly(&of_profiles);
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
