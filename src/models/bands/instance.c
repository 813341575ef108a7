#include "instance.h"

#include <math.h>
#include <string.h>

// Beyond any offset that can matter, and small enough to multiply by a price.
static const double BOUNDLESS = 1e150;

static bool is_whole(double value)
{
    return fabs(value - round(value)) <= 1e-15 * value;
}

Grid grid_of(double step, double ending)
{
    for (int decimals = 0; decimals <= 12; decimals++) {
        const double scale = pow(10, decimals);
        if (is_whole(step * scale) && is_whole(ending * scale))
            return (Grid){round(step * scale), round(ending * scale), scale};
    }
    return (Grid){step, ending, 1};
}

static double grid_point(const Grid *grid, double n)
{
    return (n * grid->step + grid->ending) / grid->scale;
}

static double steps_up_to(const Grid *grid, double price)
{
    const double n = round((price * grid->scale - grid->ending) / grid->step);
    return grid_point(grid, n) <= price ? n : n - 1;
}

double grid_floor(const Grid *grid, double price)
{
    return grid->step > 0 ? MIN(grid_point(grid, steps_up_to(grid, price)), price) : price;
}

double grid_next(const Grid *grid, double price)
{
    return grid->step > 0 ? grid_point(grid, steps_up_to(grid, price) + 1) : price;
}

double top_price(const PriceRules *rules, Band band, double offset)
{
    double price = highest_for(rules, band.low, offset);
    if (rules->is_bounded && price > band.high)
        price = grid_floor(&rules->grid, band.high);
    const bool is_too_low =
        price < lowest_for(rules, band.high, offset) || (rules->is_bounded && price < band.low);
    return is_too_low ? NAN : price;
}

bool meets_target(const PriceRules *rules, long double revenue)
{
    return revenue >= rules->target * (1 - 1e-15L);
}

// Positive doubles are in the order of their bits, so halving those ends on the very number.
double least_passing(bool (*passes)(const void *context, double value), const void *context)
{
    if (!passes(context, BOUNDLESS))
        return INFINITY;
    uint64_t low = 0, high = 0;
    double value = BOUNDLESS;
    memcpy(&high, &value, sizeof high);
    while (low < high) {
        const uint64_t middle = low + (high - low) / 2;
        memcpy(&value, &middle, sizeof value);
        if (passes(context, value))
            high = middle;
        else
            low = middle + 1;
    }
    memcpy(&value, &high, sizeof value);
    return value;
}

typedef struct {
    const PriceRules *rules;
    const Band *bands;
    size_t count;
} BandSet;

static bool suffices(const void *context, double offset)
{
    const BandSet *set = context;
    long double revenue = 0;
    for (size_t b = 0; b < set->count; b++) {
        const double price = top_price(set->rules, set->bands[b], offset);
        if (isnan(price))
            return false;
        revenue += (long double)price * set->bands[b].weight;
    }
    return meets_target(set->rules, revenue);
}

double least_offset(const PriceRules *rules, const Band *bands, size_t count)
{
    return least_passing(suffices, &(BandSet){rules, bands, count});
}
