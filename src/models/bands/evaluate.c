#include "evaluate.h"

#include "base/memory.h"

#include <math.h>

static const char *broken_price_rule(const Rules *rules, double price, double low, double high)
{
    const Grid *grid = &rules->grid;
    const double steps = grid->step > 0 ? (price * grid->scale - grid->ending) / grid->step : 0;
    if (!(price >= 0) || low > high)
        return "a price is negative or has no rows";
    if (fabs(steps - round(steps)) > 1e-9 + 1e-14 * fabs(steps))
        return "a price is off the steps";
    return rules->is_bounded && (price < low || price > high) ? "a price is out of bounds" : NULL;
}

const char *broken_price_list_rule(const PriceList *list, const Rules *rules, bool may_overlap,
                                   size_t k)
{
    double *lows = NEW(double, list->group_count), *highs = NEW(double, list->group_count);
    long double revenue = 0;
    for (size_t g = 0; g < list->group_count; g++)
        lows[g] = INFINITY;
    for (size_t row = 0; row < list->rows; row++) {
        const size_t g = list->groups[row];
        lows[g] = MIN(lows[g], list->old_prices[row]);
        highs[g] = MAX(highs[g], list->old_prices[row]);
        revenue += (long double)list->weights[row] * list->prices[g];
    }
    const char *broken = list->group_count > k ? "there are too many groups"
                         : revenue < rules->target * (1 - 1e-14L)
                             ? "the revenue is under the target"
                             : NULL;
    for (size_t g = 0; g < list->group_count && !broken; g++) {
        broken = broken_price_rule(rules, list->prices[g], lows[g], highs[g]);
        if (g > 0 &&
            (list->prices[g] <= list->prices[g - 1] || (!may_overlap && lows[g] <= highs[g - 1])))
            broken = "the groups are out of order";
    }
    free(lows);
    free(highs);
    return broken;
}
