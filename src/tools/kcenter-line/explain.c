#include "explain.h"

#include "models/bands/parameters.h"
#include "models/bands/poorest.h"
#include "models/bands/runs.h"

#include <stdlib.h>

static const Budget ENDLESS = {.deadline = INFINITY, .effort = 1};

typedef struct {
    const Posed *posed;
    const Instance *instance;
    const size_t *order;
    const Line *line;
    PriceRules uncapped;
    double offset;      // the most that is allowed
    const char *within; // which limits there are
    Outcome *outcome;
} Failure;

static void blame(const Failure *failure, size_t row)
{
    blame_row(failure->outcome, failure->order[given_row(failure->posed, row)]);
}

static const char *whole_revenue(const Failure *failure, double revenue, Scratch *scratch)
{
    return number_string(revenue + failure->posed->kept_revenue, scratch);
}

static bool bounds_have_no_price(const Failure *failure)
{
    const Line *line = failure->line;
    const Grid *grid = &failure->uncapped.grid;
    if (!failure->uncapped.is_bounded ||
        grid_floor(grid, line->prices[line->places - 1]) >= line->prices[0])
        return false;
    buffer_printf(&failure->outcome->reason,
                  "--bounded needs an allowed price between the old ones, and the %s none",
                  grid->rungs ? "ladder has" : "steps have");
    return true;
}

static bool rows_have_no_price(const Failure *failure)
{
    for (size_t row = 0; failure->instance->limits && row < failure->instance->rows; row++)
        if (!has_fitting_price(failure->instance, row))
            blame(failure, row);
    if (failure->outcome->culprits.count == 0)
        return false;
    buffer_printf(&failure->outcome->reason,
                  "--leave-out would let these keep their own, but no allowed price keeps the "
                  "limits of");
    return true;
}

static bool limits_cross(const Failure *failure)
{
    const Instance *instance = failure->instance;
    const PriceLimits *limits = instance->limits;
    if (!limits || instance->rules->may_overlap)
        return false;
    for (size_t row = 0, seen = 0, highest = 0; row < instance->rows; row++) {
        for (; seen < instance->rows && instance->prices[seen] <= instance->prices[row]; seen++)
            highest = limits[seen].floor > limits[highest].floor ? seen : highest;
        if (grid_floor(&instance->rules->grid, MIN(limits[row].ceiling, BOUNDLESS)) >=
            limits[highest].floor)
            continue;
        buffer_printf(&failure->outcome->reason,
                      "without --overlap, prices keep their order, and the limits allow that for "
                      "no prices of");
        blame(failure, highest);
        blame(failure, row);
        return true;
    }
    return false;
}

static bool target_is_beyond_any_plan(const Failure *failure)
{
    const PriceRules *rules = &failure->uncapped;
    const Line *line = failure->line;
    const double weight = (double)(0 - line->marks[0]);
    const double dearest =
        grid_floor(&rules->grid, rules->is_bounded ? line->prices[line->places - 1] : BOUNDLESS);
    if (meets_target(rules, weight * dearest) || (line->limits && weight > 0))
        return false;
    Scratch texts[2];
    buffer_printf(&failure->outcome->reason, "the target is %s, but the most revenue that %s is %s",
                  whole_revenue(failure, rules->target, texts),
                  weight == 0         ? "zero weights bring"
                  : rules->is_bounded ? "--bounded allows"
                                      : "the ladder allows",
                  whole_revenue(failure, weight * dearest, texts + 1));
    return true;
}

// Those that have no allowed price even in a band of their own, or under --bounded in one that just
// reaches the next step down or up.
static void blame_unpriced_rows(const Failure *failure)
{
    const Instance *instance = failure->instance;
    const PriceRules *rules = instance->rules;
    const double *prices = instance->prices, offset = failure->offset;
    for (size_t r = 0, below = 0, above = 0; r < instance->rows; r++) {
        const double lower = grid_floor(&rules->grid, prices[r]),
                     higher = grid_next(&rules->grid, prices[r]);
        while (below < r && prices[below + 1] <= lower)
            below++;
        while (above + 1 < instance->rows && (above < r || prices[above] < higher))
            above++;
        const Band own = band_of_row(instance, r),
                   down = joined_bands(own, band_of_row(instance, below)),
                   up = joined_bands(own, band_of_row(instance, above));
        if (isnan(top_price(rules, own, offset)) && isnan(top_price(rules, down, offset)) &&
            isnan(top_price(rules, up, offset)))
            blame(failure, r);
    }
    if (failure->outcome->culprits.count > 0)
        buffer_printf(&failure->outcome->reason, "; there is none for");
}

static void explain_lack_of_runs(const Failure *failure)
{
    PriceRules rules = failure->uncapped;
    rules.target = 0;
    const Banding fewest = fewest_bands(failure->line, &rules, failure->offset, &ENDLESS);
    if (fewest.breaks.count > 0) {
        buffer_printf(&failure->outcome->reason, "within %s, runs need %zu prices, but k is %zu",
                      failure->within, fewest.breaks.count, failure->instance->k);
    } else {
        buffer_printf(&failure->outcome->reason,
                      "within %s, no runs of prices give every row an allowed price",
                      failure->within);
        blame_unpriced_rows(failure);
    }
    free(fewest.breaks.ends);
}

static bool runs_miss_target(const Failure *failure)
{
    const PriceRules *rules = &failure->uncapped;
    const double most =
        most_revenue(failure->line, rules, failure->instance->k, failure->offset, &ENDLESS);
    Scratch texts[2];
    if (isinf(most))
        explain_lack_of_runs(failure);
    else if (most < rules->target || isinf(failure->instance->rules->cap))
        buffer_printf(&failure->outcome->reason,
                      "the target is %s, but within %s, runs of prices bring at most %s",
                      whole_revenue(failure, rules->target, texts), failure->within,
                      whole_revenue(failure, most, texts + 1));
    return failure->outcome->reason.length > 0;
}

static void explain_cap(const Failure *failure)
{
    const PriceRules *rules = failure->instance->rules;
    const double least = least_revenue(failure->instance, failure->offset, &ENDLESS);
    Buffer *reason = &failure->outcome->reason;
    Scratch texts[2];
    if (least > rules->cap)
        buffer_printf(reason, "revenue may be %s at most, but runs of prices bring at least %s",
                      whole_revenue(failure, rules->cap, texts),
                      whole_revenue(failure, least, texts + 1));
    else
        buffer_printf(reason, "%s a revenue from %s to %s; widen that range",
                      failure->outcome->proof.is_exhausted ? "no allowed prices bring"
                                                           : "no prices were found that bring",
                      whole_revenue(failure, rules->target, texts),
                      whole_revenue(failure, rules->cap, texts + 1));
}

void explain_failure(const Posed *posed, const size_t *order, const Line *line, Outcome *outcome)
{
    const Instance *instance = &posed->instance;
    const PriceRules *rules = instance->rules;
    const bool has_max_offset = !isnan(rules->max_offset);
    Failure failure = {
        posed,
        instance,
        order,
        line,
        *rules,
        has_max_offset ? with_binary_slack(rules, line->prices[line->places - 1], rules->max_offset)
                       : BOUNDLESS,
        has_max_offset && !instance->limits ? "--max-offset" : "the limits",
        outcome};
    failure.uncapped.cap = INFINITY;
    if (!bounds_have_no_price(&failure) && !rows_have_no_price(&failure) &&
        !limits_cross(&failure) && !target_is_beyond_any_plan(&failure) &&
        !runs_miss_target(&failure))
        explain_cap(&failure);
}

void warn_of_outliers(const Posed *posed, const size_t *order, double offset, const Budget *budget,
                      Outcome *outcome)
{
    bool *is_outlier = find_outliers(&posed->instance, offset, budget);
    for (size_t row = 0; is_outlier && row < posed->instance.rows; row++)
        if (is_outlier[row])
            blame_row(outcome, order[given_row(posed, row)]);
    if (is_outlier)
        buffer_printf(&outcome->warning,
                      "the offset is over %g times what most rows need, because a few are far from "
                      "any allowed price; with --leave-out, and --max-up or --max-down, such rows "
                      "keep their own. They are",
                      OUTLIER_FACTOR);
    free(is_outlier);
}
