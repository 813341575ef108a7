#include "new_prices.h"

#include "base/memory.h"
#include "base/sort.h"
#include "line.h"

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

static double center_of_band(const PriceRules *rules, Band band)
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

static long double revenue_at(const PriceSetting *setting, const double *prices)
{
    long double revenue = 0;
    for (size_t b = 0; b < setting->count; b++)
        revenue += (long double)prices[b] * setting->bands[b].weight;
    return revenue;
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

static double rounded(double price, int digits, bool upward)
{
    // Whole prices are written in full, and so stay.
    char text[32];
    snprintf(text, sizeof text, "%.*g", digits, price);
    const double nearest = price == floor(price) && price < 1e18 ? price : strtod(text, NULL);
    if (!upward || nearest >= price * (1 - 1e-14))
        return nearest;
    return rounded(nearest + pow(10, floor(log10(price)) + 1 - digits), digits, false);
}

// Rounds the prices, if that keeps the target and the offset.
static bool shorten(const PriceSetting *setting, int digits, bool upward)
{
    const PriceRules *rules = setting->rules;
    double *prices = NEW(double, setting->count), before = 0, after = 0;
    for (size_t b = 0; b < setting->count; b++) {
        const Band band = setting->bands[b];
        prices[b] = rounded(setting->prices[b], digits, upward);
        prices[b] = rules->is_bounded ? CLAMP(prices[b], band.low, band.high) : prices[b];
        before = MAX(before, widest_offset(rules, band, setting->prices[b]));
        after = MAX(after, widest_offset(rules, band, prices[b]));
    }
    const bool holds =
        meets_target(rules, revenue_at(setting, prices)) && after <= before * (1 + 1e-10);
    if (holds)
        COPY(setting->prices, prices, setting->count);
    free(prices);
    return holds;
}

static double *set_prices(const PriceRules *rules, const Band *bands, size_t count, bool in_order,
                          int digits)
{
    const PriceSetting setting = {
        rules, bands, count, in_order, NEW(double, count), NEW(double, count)};
    for (size_t b = 0; b < count; b++)
        setting.centers[b] = center_of_band(rules, bands[b]);
    level_suffices(&setting, least_passing(level_suffices, &setting));
    if (rules->grid.step > 0)
        return_surplus(&setting);
    // More digits would show the noise of binary fractions, in which the target can be missed.
    for (digits = MIN(digits, 13); rules->grid.step == 0 && digits < DBL_DECIMAL_DIG; digits++)
        if (shorten(&setting, digits, false) || shorten(&setting, digits, true))
            break;
    free(setting.centers);
    return setting.prices;
}

PriceList price_list_for(const Instance *instance, size_t *groups, size_t count, bool in_order,
                         int digits)
{
    Band *bands = bands_of(instance->prices, instance->weights, instance->rows, groups, &count);
    double *prices = set_prices(instance->rules, bands, count, in_order, digits);
    PriceList list = {groups, 0, NEW(double, count)};
    Ranked *order = NEW(Ranked, count);
    size_t *numbers = NEW(size_t, count);
    for (size_t b = 0; b < count; b++)
        order[b] = (Ranked){prices[b], b};
    sort_ranked(order, count);
    for (size_t b = 0; b < count; b++) {
        if (b == 0 || order[b].key > order[b - 1].key)
            list.prices[list.group_count++] = order[b].key;
        numbers[order[b].index] = list.group_count - 1;
    }
    for (size_t row = 0; row < instance->rows; row++)
        groups[row] = numbers[groups[row]];
    FREE_ALL(bands, prices, order, numbers);
    return list;
}

PriceList price_given_groups(const Instance *instance, size_t *groups, size_t count, int digits)
{
    Band *bands = bands_of(instance->prices, instance->weights, instance->rows, groups, &count);
    PriceRules rules = *instance->rules;
    rules.target = isinf(least_offset(&rules, bands, count)) ? 0 : rules.target;
    rules.is_bounded = rules.is_bounded && isfinite(least_offset(&rules, bands, count));
    bool in_order = true;
    for (size_t b = 1; b < count; b++)
        in_order = in_order && bands[b].low > bands[b - 1].high;
    const PriceList list = {groups, count, set_prices(&rules, bands, count, in_order, digits)};
    free(bands);
    return list;
}
