#include "new_prices.h"

#include "base/memory.h"

#include <float.h>
#include <math.h>
#include <stdio.h>

typedef struct {
    const PriceRules *rules;
    const Band *bands;
    size_t count;
    bool in_order;
    double *centers, *prices;
} PriceSetting;

static double widest_offset(const PriceRules *rules, Band band, double price)
{
    return MAX(offset_of(rules, band.low, price), -offset_of(rules, band.high, price));
}

static double nearest_allowed(const PriceRules *rules, Band band, double price)
{
    const double bottom = bottom_price(rules, band, BOUNDLESS),
                 top = top_price(rules, band, BOUNDLESS);
    return CLAMP(price, bottom, top);
}

static double center_of_band(const PriceRules *rules, Band band)
{
    const double share = rules->is_relative ? band.low / (band.low + band.high) : 0.5;
    const double ideal = band.low + share * (band.high - band.low);
    const double below = nearest_allowed(rules, band, grid_floor(&rules->grid, ideal)),
                 above = nearest_allowed(rules, band, grid_next(&rules->grid, ideal));
    const bool above_is_nearer =
        widest_offset(rules, band, above) < widest_offset(rules, band, below) * (1 - 1e-12);
    return above_is_nearer ? above : below;
}

static long double revenue_at(const PriceSetting *setting, const double *prices)
{
    long double revenue = 0;
    for (size_t b = 0; b < setting->count; b++)
        revenue += (long double)prices[b] * setting->bands[b].weight;
    return revenue;
}

static bool has_allowed_revenue(const PriceSetting *setting, const double *prices)
{
    const long double revenue = revenue_at(setting, prices);
    return meets_target(setting->rules, revenue) && meets_cap(setting->rules, revenue);
}

static double floor_of(const PriceSetting *setting, size_t band)
{
    const double before = setting->in_order && band > 0 ? setting->prices[band - 1] : 0;
    return MAX(setting->centers[band], before);
}

// Raises every band that brings revenue until its offset is at this level.
static bool level_suffices(const void *context, double level)
{
    const PriceSetting *setting = context;
    for (size_t b = 0; b < setting->count; b++) {
        const Band band = setting->bands[b];
        const double top = band.weight > 0 ? top_price(setting->rules, band, level) : NAN;
        setting->prices[b] = fmax(floor_of(setting, b), top);
    }
    return meets_target(setting->rules, revenue_at(setting, setting->prices));
}

// Lowers them in the same way.
static bool level_is_under_cap(const void *context, double level)
{
    const PriceSetting *setting = context;
    double after = INFINITY;
    for (size_t b = setting->count; b-- > 0;) {
        const Band band = setting->bands[b];
        const double bottom = band.weight > 0 ? bottom_price(setting->rules, band, level) : NAN;
        setting->prices[b] = fmin(MIN(setting->centers[b], after), bottom);
        after = setting->in_order ? setting->prices[b] : INFINITY;
    }
    return meets_cap(setting->rules, revenue_at(setting, setting->prices));
}

// The last level may raise many bands by a step where fewer would do.
static void return_surplus(const PriceSetting *setting)
{
    const PriceRules *rules = setting->rules;
    long double revenue = revenue_at(setting, setting->prices);
    for (size_t b = 0; b < setting->count; b++) {
        double *price = &setting->prices[b];
        const double weight = setting->bands[b].weight;
        const double affordable =
            weight > 0 ? (double)(*price - (revenue - rules->target) / weight) : 0;
        const double below = grid_floor(&rules->grid, MAX(affordable, 0));
        const double candidates[] = {below, grid_next(&rules->grid, below)};
        for (size_t c = 0; c < LENGTH(candidates); c++) {
            const double lower = MAX(candidates[c], floor_of(setting, b));
            const long double less = revenue - ((long double)*price - lower) * weight;
            if (lower < *price && meets_target(rules, less)) {
                revenue = less;
                *price = lower;
            }
        }
    }
}

// To the nearest, or with a direction of 1 or -1, up or down.
static double rounded(double price, int digits, int direction)
{
    // Whole prices are written in full, and so stay.
    char text[32];
    snprintf(text, sizeof text, "%.*g", digits, price);
    const double nearest = price == floor(price) && price < 1e18 ? price : strtod(text, NULL);
    if (direction * (nearest - price) >= -1e-14 * price)
        return nearest;
    return rounded(nearest + direction * pow(10, floor(log10(price)) + 1 - digits), digits, 0);
}

// Rounds the prices, if that keeps the revenue and the offset.
static bool shorten(const PriceSetting *setting, int digits, int direction)
{
    const PriceRules *rules = setting->rules;
    double *prices = NEW(double, setting->count), before = 0, after = 0;
    for (size_t b = 0; b < setting->count; b++) {
        const Band band = setting->bands[b];
        prices[b] = nearest_allowed(rules, band, rounded(setting->prices[b], digits, direction));
        before = MAX(before, widest_offset(rules, band, setting->prices[b]));
        after = MAX(after, widest_offset(rules, band, prices[b]));
    }
    const bool holds = has_allowed_revenue(setting, prices) && after <= before * (1 + 1e-10);
    if (holds)
        COPY(setting->prices, prices, setting->count);
    free(prices);
    return holds;
}

// Returns whether the revenue is then as the rules ask.
static bool set_level(const PriceSetting *setting)
{
    const PriceRules *rules = setting->rules;
    for (size_t b = 0; b < setting->count; b++)
        setting->centers[b] = center_of_band(rules, setting->bands[b]);
    if (meets_cap(rules, revenue_at(setting, setting->centers))) {
        level_suffices(setting, least_passing(level_suffices, setting));
        if (grid_is_discrete(&rules->grid))
            return_surplus(setting);
    } else {
        level_is_under_cap(setting, least_passing(level_is_under_cap, setting));
    }
    return has_allowed_revenue(setting, setting->prices);
}

bool level_prices_fit(const PriceRules *rules, const Band *bands, size_t count, bool in_order)
{
    const PriceSetting setting = {
        rules, bands, count, in_order, NEW(double, count), NEW(double, count)};
    const bool fit = set_level(&setting);
    FREE_ALL(setting.centers, setting.prices);
    return fit;
}

double *level_prices(const PriceRules *rules, const Band *bands, size_t count, bool in_order,
                     int digits)
{
    const PriceSetting setting = {
        rules, bands, count, in_order, NEW(double, count), NEW(double, count)};
    set_level(&setting);
    // More digits would show the noise of binary fractions, in which the target can be missed.
    for (digits = MIN(digits, 13); !grid_is_discrete(&rules->grid) && digits < DBL_DECIMAL_DIG;
         digits++)
        if (shorten(&setting, digits, 0) || shorten(&setting, digits, 1) ||
            (isfinite(rules->cap) && shorten(&setting, digits, -1)))
            break;
    free(setting.centers);
    return setting.prices;
}
