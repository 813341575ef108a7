#include "instance.h"

#include <string.h>

static const long double DECIMAL_NOISE = 1e-15L;

void pass_on_limits(Band *bands, size_t count)
{
    for (size_t b = 1; b < count; b++)
        bands[b].limits.floor = MAX(bands[b].limits.floor, bands[b - 1].limits.floor);
    for (size_t b = count; b-- > 1;)
        bands[b - 1].limits.ceiling = MIN(bands[b - 1].limits.ceiling, bands[b].limits.ceiling);
}

double top_price(const PriceRules *rules, Band band, double offset)
{
    double price = highest_for(rules, band.low, band.limits, offset);
    if (rules->is_bounded && price > band.high)
        price = grid_floor(&rules->grid, band.high);
    const bool is_too_low = price < lowest_for(rules, band.high, band.limits, offset) ||
                            (rules->is_bounded && price < band.low);
    return is_too_low ? NAN : price;
}

double bottom_price(const PriceRules *rules, Band band, double offset)
{
    const double least = lowest_for(rules, band.high, band.limits, offset);
    const double price =
        grid_ceiling(&rules->grid, rules->is_bounded ? MAX(least, band.low) : least);
    return price <= top_price(rules, band, offset) ? price : NAN;
}

bool meets_target(const PriceRules *rules, long double revenue)
{
    return revenue >= rules->target * (1 - copysignl(DECIMAL_NOISE, rules->target));
}

bool meets_cap(const PriceRules *rules, long double revenue)
{
    return revenue <= rules->cap * (1 + copysignl(DECIMAL_NOISE, rules->cap));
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
    long double most = 0, least = 0;
    for (size_t b = 0; b < set->count; b++) {
        const double price = top_price(set->rules, set->bands[b], offset);
        if (isnan(price))
            return false;
        most += (long double)price * set->bands[b].weight;
        if (isfinite(set->rules->cap))
            least +=
                (long double)bottom_price(set->rules, set->bands[b], offset) * set->bands[b].weight;
    }
    return meets_target(set->rules, most) && meets_cap(set->rules, least);
}

double least_offset(const PriceRules *rules, const Band *bands, size_t count)
{
    return least_passing(suffices, &(BandSet){rules, bands, count});
}
