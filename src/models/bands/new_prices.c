#include "new_prices.h"

#include "base/memory.h"
#include "write/format.h"

#include <math.h>

typedef struct {
    const Rules *rules;
    const Band *bands;
    size_t count;
    bool in_order;
    double *centres, *prices;
} Pricing;

double plain_offset(const Rules *rules, double old, double price)
{
    const double scale = pow(10, 14 - floor(log10(MAX(MAX(old, price), 1e-100))));
    const double difference = round((price - old) * scale) / scale;
    return rules->is_relative ? difference / old : difference;
}

static double widest_offset(const Rules *rules, Band band, double price)
{
    return MAX(offset_of(rules, band.low, price), -offset_of(rules, band.high, price));
}

static double centre_of(const Rules *rules, Band band)
{
    const double share = rules->is_relative ? band.low / (band.low + band.high) : 0.5;
    const double ideal = band.low + share * (band.high - band.low);
    const double below = grid_floor(&rules->grid, ideal), above = grid_next(&rules->grid, ideal);
    if (below < (rules->is_bounded ? band.low : 0))
        return above;
    const bool above_is_nearer =
        widest_offset(rules, band, above) < widest_offset(rules, band, below) * (1 - 1e-12);
    return above_is_nearer && !(rules->is_bounded && above > band.high) ? above : below;
}

static long double revenue_at(const Pricing *pricing, const double *prices)
{
    long double revenue = 0;
    for (size_t b = 0; b < pricing->count; b++)
        revenue += (long double)prices[b] * pricing->bands[b].weight;
    return revenue;
}

static double floor_of(const Pricing *pricing, size_t band)
{
    const double before = pricing->in_order && band > 0 ? pricing->prices[band - 1] : 0;
    return MAX(pricing->centres[band], before);
}

// Raises every band that brings revenue until its offset is at this level.
static bool level_suffices(const void *context, double level)
{
    const Pricing *pricing = context;
    for (size_t b = 0; b < pricing->count; b++) {
        const Band band = pricing->bands[b];
        const double top = band.weight > 0 ? top_price(pricing->rules, band, level) : NAN;
        pricing->prices[b] = fmax(floor_of(pricing, b), top);
    }
    return meets_target(pricing->rules, revenue_at(pricing, pricing->prices));
}

// The last level may raise many bands by a step where fewer would do.
static void return_surplus(const Pricing *pricing)
{
    const Rules *rules = pricing->rules;
    long double revenue = revenue_at(pricing, pricing->prices);
    for (size_t b = 0; b < pricing->count; b++) {
        double *price = &pricing->prices[b];
        const double weight = pricing->bands[b].weight;
        const double affordable =
            weight > 0 ? (double)(*price - (revenue - rules->target) / weight) : 0;
        const double below = grid_floor(&rules->grid, MAX(affordable, 0));
        const double candidates[] = {below, grid_next(&rules->grid, below)};
        for (size_t c = 0; c < LENGTH(candidates); c++) {
            const double lower = MAX(candidates[c], floor_of(pricing, b));
            const long double less = revenue - ((long double)*price - lower) * weight;
            if (lower < *price && meets_target(rules, less)) {
                revenue = less;
                *price = lower;
            }
        }
    }
}

static double rounded(double price, int digits, bool upward)
{
    Scratch text;
    *format_number(text.bytes, price, digits) = '\0';
    const double nearest = strtod(text.bytes, NULL);
    if (!upward || nearest >= price * (1 - 1e-14))
        return nearest;
    return rounded(nearest + pow(10, floor(log10(price)) + 1 - digits), digits, false);
}

// Rounds the prices, if that keeps the target and the offset.
static bool shorten(const Pricing *pricing, int digits, bool upward)
{
    const Rules *rules = pricing->rules;
    double *prices = NEW(double, pricing->count), before = 0, after = 0;
    for (size_t b = 0; b < pricing->count; b++) {
        const Band band = pricing->bands[b];
        prices[b] = rounded(pricing->prices[b], digits, upward);
        prices[b] = rules->is_bounded ? CLAMP(prices[b], band.low, band.high) : prices[b];
        before = MAX(before, widest_offset(rules, band, pricing->prices[b]));
        after = MAX(after, widest_offset(rules, band, prices[b]));
    }
    const bool holds =
        meets_target(rules, revenue_at(pricing, prices)) && after <= before * (1 + 1e-10);
    if (holds)
        COPY(pricing->prices, prices, pricing->count);
    free(prices);
    return holds;
}

double *set_prices(const Rules *rules, const Band *bands, size_t count, bool in_order, int digits)
{
    const Pricing pricing = {rules, bands, count, in_order, NEW(double, count), NEW(double, count)};
    for (size_t b = 0; b < count; b++)
        pricing.centres[b] = centre_of(rules, bands[b]);
    level_suffices(&pricing, least_passing(level_suffices, &pricing));
    if (rules->grid.step > 0)
        return_surplus(&pricing);
    // More digits would show the noise of binary fractions, in which the target can be missed.
    for (digits = MIN(digits, 13); rules->grid.step == 0 && digits < MOST_SIGNIFICANT_DIGITS;
         digits++)
        if (shorten(&pricing, digits, false) || shorten(&pricing, digits, true))
            break;
    free(pricing.centres);
    return pricing.prices;
}
