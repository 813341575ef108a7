#include "price_list.h"

#include "base/memory.h"
#include "base/sort.h"
#include "new_prices.h"

PriceList price_list_for(const Instance *instance, Grouping *best, int digits)
{
    const bool in_order = !instance->rules->may_overlap;
    size_t count = instance->k, *groups = best->groups;
    Band *bands = bands_of(instance, groups, &count);
    if (in_order)
        pass_on_limits(bands, count);
    for (size_t b = 0; best->fixed && b < count; b++)
        bands[b].limits = best->fixed[b];
    double *prices = level_prices(instance->rules, bands, count, in_order, digits);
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
    best->groups = NULL;
    FREE_ALL(bands, prices, order, numbers);
    return list;
}

// Passes the limits on, if the bands are runs and that leaves each a price.
static bool put_in_order(const PriceRules *loose, Band *bands, size_t count)
{
    for (size_t b = 1; b < count; b++)
        if (bands[b].low <= bands[b - 1].high)
            return false;
    Band *ordered = CLONE(bands, count);
    pass_on_limits(ordered, count);
    const bool is_possible = isfinite(least_offset(loose, ordered, count));
    if (is_possible)
        COPY(bands, ordered, count);
    free(ordered);
    return is_possible;
}

PriceList price_given_groups(const Instance *instance, size_t *groups, size_t count, int digits,
                             const Budget *budget)
{
    Band *bands = bands_of(instance, groups, &count);
    PriceRules rules = *instance->rules, loose = rules;
    loose.target = 0;
    loose.cap = INFINITY;
    loose.is_bounded = false;
    for (size_t b = 0; b < count; b++)
        if (isnan(top_price(&loose, bands[b], BOUNDLESS)))
            bands[b].limits = NO_PRICE_LIMITS;
    const bool in_order = !rules.may_overlap && put_in_order(&loose, bands, count);
    if (isinf(fit_bands(&rules, bands, count, in_order, INFINITY, budget).offset)) {
        rules.target = 0;
        rules.cap = INFINITY;
    }
    rules.is_bounded = rules.is_bounded && isfinite(least_offset(&rules, bands, count));
    const PriceList list = {groups, count, level_prices(&rules, bands, count, in_order, digits)};
    free(bands);
    return list;
}
