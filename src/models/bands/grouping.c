#include "grouping.h"

#include "base/memory.h"
#include "bisection.h"
#include "new_prices.h"
#include "parameters.h"
#include "subset_sum.h"

typedef struct {
    SumProblem problem;
    const Budget *budget;
    double offset;
    Band *best;
} Fitting;

static bool probe(void *context, double offset)
{
    Fitting *fitting = context;
    const SumProblem *problem = &fitting->problem;
    SumPlan plan = search_subset_sum(problem, offset, STEPS_FOR_BANDS, fitting->budget);
    if (plan.breaks.count > 0) {
        fitting->offset = least_offset(problem->rules, plan.bands, problem->count);
        COPY(fitting->best, plan.bands, problem->count);
    }
    sum_plan_free(&plan);
    return plan.is_exact;
}

Fit fit_bands(const PriceRules *rules, Band *bands, size_t count, bool in_order, double to_beat,
              const Budget *budget)
{
    double bound = least_offset(rules, bands, count);
    if (bound >= to_beat)
        return (Fit){INFINITY, true};
    if (!has_holes(rules) || level_prices_fit(rules, bands, count, in_order))
        return (Fit){bound, true};
    Band *pieces = CLONE(bands, count);
    Budget quiet = *budget;
    quiet.progress = NULL;
    Fitting fitting = {{rules, pieces, count, count, false, in_order}, &quiet, to_beat, bands};
    bisect_offset(&fitting.offset, &bound, probe, &fitting, &quiet);
    free(pieces);
    return (Fit){fitting.offset < to_beat ? fitting.offset : INFINITY, bound >= fitting.offset};
}

Grouping no_grouping(const Instance *instance)
{
    return (Grouping){.groups = NEW(size_t, instance->rows), .offset = INFINITY};
}

void grouping_free(Grouping *grouping)
{
    FREE_ALL(grouping->groups, grouping->fixed);
}

void offer_bands(const Instance *instance, const size_t *groups, const Band *bands, size_t count,
                 double offset, Grouping *best)
{
    if (offset >= best->offset)
        return;
    best->offset = offset;
    COPY(best->groups, groups, instance->rows);
    if (!has_holes(instance->rules))
        return;
    best->fixed = reallocate(best->fixed, count, sizeof *best->fixed);
    for (size_t b = 0; b < count; b++)
        best->fixed[b] = bands[b].limits;
}

bool offer_grouping(const Instance *instance, const size_t *groups, Grouping *best,
                    const Budget *budget)
{
    const bool in_order = !instance->rules->may_overlap;
    size_t *numbers = CLONE(groups, instance->rows), count = instance->k;
    Band *bands = bands_of(instance, numbers, &count);
    if (in_order)
        pass_on_limits(bands, count);
    const Fit fit = fit_bands(instance->rules, bands, count, in_order, best->offset, budget);
    offer_bands(instance, numbers, bands, count, fit.offset, best);
    FREE_ALL(bands, numbers);
    return fit.is_exact;
}
