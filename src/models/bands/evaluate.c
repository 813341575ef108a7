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
        evaluation.offsets[row] = g == NONE ? NAN : plain_offset(rules, old, list->prices[g]);
        if (g == NONE) {
            row_breaks(&evaluation.violations, row, "group", "it has no group");
            continue;
        }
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
    free(weights);
    return evaluation;
}

void band_evaluation_free(BandEvaluation *evaluation)
{
    FREE_ALL(evaluation->offsets, evaluation->bands);
    violations_free(&evaluation->violations);
}
