#include "evaluate.h"

#include "base/memory.h"
#include "base/sort.h"

#include <math.h>

// Without the noise that a difference of decimals has in binary.
static double plain_offset(const PriceRules *rules, double old, double price)
{
    const double scale = pow(10, 14 - floor(log10(MAX(MAX(old, price), 1e-100))));
    const double difference = round((price - old) * scale) / scale;
    return rules->is_relative ? difference / old : difference;
}

static bool is_on_ladder(const Grid *grid, double price)
{
    for (size_t rung = 0; rung < grid->rung_count; rung++)
        if (grid->rungs[rung] == price)
            return true;
    return false;
}

static double most_change(Change change, double old)
{
    return change.amount + change.share * old;
}

static void judge_row(const Instance *instance, size_t row, double price, Violations *violations)
{
    const PriceRules *rules = instance->rules;
    const double old = instance->prices[row], noise = 1e-13 * MAX(old, price);
    const PriceLimits limits = limits_at(instance->limits, row);
    if (price < limits.floor)
        row_breaks(violations, row, "floor", "its price of %.15g is under its floor of %.15g",
                   price, limits.floor);
    if (price > limits.ceiling)
        row_breaks(violations, row, "ceiling", "its price of %.15g is over its ceiling of %.15g",
                   price, limits.ceiling);
    if (price - old > most_change(rules->max_up, old) + noise)
        row_breaks(violations, row, "max-up", "its price rises from %.15g to %.15g, by over %.15g",
                   old, price, most_change(rules->max_up, old));
    if (old - price > most_change(rules->max_down, old) + noise)
        row_breaks(violations, row, "max-down",
                   "its price falls from %.15g to %.15g, by over %.15g", old, price,
                   most_change(rules->max_down, old));
}

// One that the row could have, beyond any doubt of rounding; or NaN.
static double fitting_price(const Instance *instance, size_t row)
{
    const PriceRules *rules = instance->rules;
    const Grid *grid = &rules->grid;
    const PriceLimits limits = limits_at(instance->limits, row);
    const double old = instance->prices[row], noise = 1e-13 * old,
                 reach = rules->max_offset * (rules->is_relative ? old : 1);
    const double lowest = old - fmin(most_change(rules->max_down, old), reach) + noise,
                 highest = old + fmin(most_change(rules->max_up, old), reach) - noise;
    const double least = MAX(MAX(lowest, limits.floor), 0);
    double price = least;
    if (grid->step > 0)
        price =
            (ceil((least * grid->scale - grid->ending) / grid->step) * grid->step + grid->ending) /
            grid->scale;
    size_t rung = 0;
    while (rung < grid->rung_count && grid->rungs[rung] < least)
        rung++;
    if (grid->rungs)
        price = rung < grid->rung_count ? grid->rungs[rung] : NAN;
    return price >= least && price <= MIN(highest, limits.ceiling) ? price : NAN;
}

static void judge_row_without_group(const Instance *instance, size_t row, Violations *violations)
{
    if (!instance->rules->leaves_out)
        row_breaks(violations, row, "group", "it has no group");
    else if (!isnan(fitting_price(instance, row)))
        row_breaks(violations, row, "group", "it has no group, though the price %.15g fits it",
                   fitting_price(instance, row));
}

static void judge_price(const PriceRules *rules, size_t group, double price, BandFigures band,
                        Violations *violations)
{
    const Grid *grid = &rules->grid;
    const double steps = grid->step > 0 ? (price * grid->scale - grid->ending) / grid->step : 0;
    // The search rounds prices for show, which may add a little to an offset.
    const double slack = 1e-9 * rules->max_offset + 1e-13 * (rules->is_relative ? 1 : band.high);
    if (!(price >= 0))
        group_breaks(violations, group, "price", "its price of %.15g is negative", price);
    if (fabs(steps - round(steps)) > 1e-9 + 1e-14 * fabs(steps))
        group_breaks(violations, group, "step",
                     "its price of %.15g is not %.15g plus a multiple of %.15g", price,
                     grid->ending / grid->scale, grid->step / grid->scale);
    if (grid->rungs && !is_on_ladder(grid, price))
        group_breaks(violations, group, "prices", "its price of %.15g is not on the ladder", price);
    if (rules->is_bounded && (price < band.low || price > band.high))
        group_breaks(violations, group, "bounded",
                     "its price of %.15g is not within its old ones, %.15g to %.15g", price,
                     band.low, band.high);
    if (band.offset > rules->max_offset + slack)
        group_breaks(violations, group, "max-offset",
                     "its offset is %.15g, over the limit of %.15g", band.offset,
                     rules->max_offset);
}

// Groups that have one price count as one.
static void judge_order(const Instance *instance, const PriceList *list, const BandFigures *bands,
                        Violations *violations)
{
    Ranked *order = NEW(Ranked, list->group_count);
    for (size_t g = 0; g < list->group_count; g++)
        order[g] = (Ranked){list->prices[g], g};
    sort_ranked(order, list->group_count);
    size_t distinct = 0;
    double dearest = -INFINITY, dearest_below = -INFINITY;
    for (size_t place = 0; place < list->group_count; place++) {
        const size_t g = order[place].index;
        const bool is_new = place == 0 || order[place].key > order[place - 1].key;
        distinct += is_new;
        dearest_below = is_new ? dearest : dearest_below;
        dearest = fmax(dearest, bands[g].high);
        if (!instance->rules->may_overlap && bands[g].low <= dearest_below)
            group_breaks(violations, g, "order",
                         "its row at %.15g gets a higher price than one at %.15g", bands[g].low,
                         dearest_below);
    }
    if (distinct > instance->k)
        plan_breaks(violations, "k", "there are %zu prices, but at most %zu may be used", distinct,
                    instance->k);
    free(order);
}

BandEvaluation evaluate_prices(const Instance *instance, const PriceList *list)
{
    const PriceRules *rules = instance->rules;
    BandEvaluation evaluation = {.offsets = NEW(double, instance->rows),
                                 .bands = NEW(BandFigures, list->group_count)};
    long double *weights = NEW(long double, list->group_count), revenue = 0;
    for (size_t g = 0; g < list->group_count; g++)
        evaluation.bands[g].low = INFINITY;
    for (size_t row = 0; row < instance->rows; row++) {
        const size_t g = list->groups[row];
        const double old = instance->prices[row];
        if (g == NONE) {
            evaluation.offsets[row] = rules->leaves_out ? 0 : NAN;
            revenue += rules->leaves_out ? (long double)old * instance->weights[row] : 0;
            judge_row_without_group(instance, row, &evaluation.violations);
            continue;
        }
        evaluation.offsets[row] = plain_offset(rules, old, list->prices[g]);
        judge_row(instance, row, list->prices[g], &evaluation.violations);
        BandFigures *band = &evaluation.bands[g];
        weights[g] += instance->weights[row];
        *band = (BandFigures){MIN(band->low, old), MAX(band->high, old), (double)weights[g],
                              MAX(band->offset, fabs(evaluation.offsets[row]))};
    }
    for (size_t g = 0; g < list->group_count; g++) {
        judge_price(rules, g, list->prices[g], evaluation.bands[g], &evaluation.violations);
        evaluation.objective = MAX(evaluation.objective, evaluation.bands[g].offset);
        revenue += (long double)list->prices[g] * evaluation.bands[g].weight;
    }
    judge_order(instance, list, evaluation.bands, &evaluation.violations);
    evaluation.revenue = (double)revenue;
    if (revenue < rules->target * (1 - 1e-14L))
        plan_breaks(&evaluation.violations, "revenue",
                    "the revenue is %.15g, under the target of %.15g", evaluation.revenue,
                    rules->target);
    if (revenue > rules->cap * (1 + 1e-14L))
        plan_breaks(&evaluation.violations, "revenue",
                    "the revenue is %.15g, over the limit of %.15g", evaluation.revenue,
                    rules->cap);
    free(weights);
    return evaluation;
}

void band_evaluation_free(BandEvaluation *evaluation)
{
    FREE_ALL(evaluation->offsets, evaluation->bands);
    violations_free(&evaluation->violations);
}
