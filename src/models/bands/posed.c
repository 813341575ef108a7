#include "posed.h"

#include "base/memory.h"
#include "overlap.h"
#include "parameters.h"
#include "runs.h"

// A limit such as 20 plus 15% is 23, whatever it comes to in binary.
static double moved(double old, Change change, double direction)
{
    const double price = old + direction * (change.amount + change.share * old);
    if (isinf(price))
        return price;
    const double scale = pow(10, 14 - floor(log10(MAX(MAX(old, price), 1e-100))));
    return round(price * scale) / scale;
}

static PriceLimits *folded_limits(const Instance *given)
{
    const PriceRules *rules = given->rules;
    if (!given->limits && isinf(rules->max_up.amount) && isinf(rules->max_down.amount))
        return NULL;
    PriceLimits *limits = NEW(PriceLimits, given->rows);
    for (size_t row = 0; row < given->rows; row++) {
        const double old = given->prices[row];
        // Rounding never forbids the old price.
        const double lowest = moved(old, rules->max_down, -1),
                     highest = moved(old, rules->max_up, 1);
        limits[row] = tighter(limits_at(given->limits, row),
                              (PriceLimits){MIN(lowest, old), MAX(highest, old)});
    }
    return limits;
}

bool has_fitting_price(const Instance *instance, size_t row)
{
    PriceRules rules = *instance->rules;
    rules.is_bounded = false;
    const double offset = isnan(rules.max_offset)
                              ? BOUNDLESS
                              : with_binary_slack(&rules, instance->prices[row], rules.max_offset);
    return !isnan(top_price(&rules, band_of_row(instance, row), offset));
}

static Posed posed_like(const Instance *given)
{
    Posed posed = {.instance = *given, .rules = CLONE(given->rules, 1)};
    posed.instance.rules = posed.rules;
    return posed;
}

static void drop_rows(Posed *posed, const bool *is_dropped)
{
    const Instance all = posed->instance;
    PriceLimits *limits = all.limits ? NEW(PriceLimits, all.rows) : NULL;
    posed->rows = NEW(size_t, all.rows);
    posed->prices = NEW(double, all.rows);
    posed->weights = NEW(double, all.rows);
    size_t count = 0;
    long double kept = 0;
    for (size_t row = 0; row < all.rows; row++) {
        if (is_dropped[row]) {
            kept += (long double)all.prices[row] * all.weights[row];
            continue;
        }
        if (limits)
            limits[count] = all.limits[row];
        posed->prices[count] = all.prices[row];
        posed->weights[count] = all.weights[row];
        posed->rows[count++] = row;
    }
    free(posed->limits);
    posed->limits = limits;
    PriceRules *rules = posed->rules;
    posed->kept_revenue = rules->leaves_out ? (double)kept : 0;
    // What is forgiven of the whole revenue must be forgiven of the rest.
    const double noise = posed->kept_revenue > 0 ? 1e-15 : 0;
    rules->target = MAX(rules->target * (1 - noise) - posed->kept_revenue, 0);
    rules->cap = rules->cap * (1 + noise) - posed->kept_revenue;
    posed->instance =
        (Instance){all.rules, posed->prices, posed->weights, count, MIN(all.k, count), limits};
}

static void leave_out_misfits(Posed *posed)
{
    bool *is_misfit = NEW(bool, posed->instance.rows);
    for (size_t row = 0; row < posed->instance.rows; row++)
        is_misfit[row] = !has_fitting_price(&posed->instance, row);
    drop_rows(posed, is_misfit);
    free(is_misfit);
}

// A dearer price can fall to this, and its band still meets the target alone. So the search may ask
// what a boundless offset allows, and its sums stay finite.
static double dearest_useful_price(const Instance *instance)
{
    double dearest = 0;
    for (size_t row = 0; row < instance->rows; row++) {
        const Band own = band_of_row(instance, row);
        dearest = MAX(dearest, MAX(own.high, own.limits.floor));
        dearest = MAX(dearest, own.weight > 0 ? instance->rules->target / own.weight : 0);
    }
    return grid_ceiling(&instance->rules->grid, 2 * dearest);
}

Posed pose_for_search(const Instance *given)
{
    Posed posed = posed_like(given);
    PriceRules *rules = posed.rules;
    posed.instance.limits = posed.limits = folded_limits(given);
    if (rules->leaves_out)
        leave_out_misfits(&posed);
    if (posed.limits || isfinite(rules->cap))
        rules->limits.ceiling = dearest_useful_price(&posed.instance);
    rules->may_overlap = rules->may_overlap && overlaps_can_help(&posed.instance);
    return posed;
}

Posed pose_without(const Instance *given, const bool *is_dropped)
{
    Posed posed = posed_like(given);
    posed.instance.limits = posed.limits = folded_limits(given);
    drop_rows(&posed, is_dropped);
    return posed;
}

void posed_free(Posed *posed)
{
    FREE_ALL(posed->rows, posed->rules, posed->prices, posed->weights, posed->limits);
}

static bool others_need_less(const Instance *instance, const bool *is_outlier, double offset,
                             const Budget *budget)
{
    Posed others = posed_like(instance);
    others.rules->leaves_out = true;
    others.rules->cap = INFINITY;
    drop_rows(&others, is_outlier);
    Line line = line_of(&others.instance);
    const bool need_less = most_revenue(&line, others.rules, instance->k, offset, budget) >=
                           others.rules->target * (1 - REVENUE_NOISE);
    line_free(&line);
    posed_free(&others);
    return need_less && !budget_is_spent(budget);
}

bool *find_outliers(const Instance *instance, double offset, const Budget *budget)
{
    if (offset == 0 || !(instance->limits || grid_is_discrete(&instance->rules->grid)))
        return NULL;
    PriceRules rules = *instance->rules;
    rules.is_bounded = false;
    const double modest = offset / OUTLIER_FACTOR;
    bool *is_outlier = NEW(bool, instance->rows);
    size_t count = 0;
    for (size_t row = 0; row < instance->rows; row++) {
        is_outlier[row] = isnan(top_price(&rules, band_of_row(instance, row), modest));
        count += is_outlier[row];
    }
    if (count > 0 && (double)count <= MOST_OUTLIERS * (double)instance->rows &&
        others_need_less(instance, is_outlier, modest, budget))
        return is_outlier;
    free(is_outlier);
    return NULL;
}
