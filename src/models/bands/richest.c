#include "richest.h"

#include "base/memory.h"
#include "base/sort.h"
#include "bisection.h"
#include "lagrangian.h"
#include "parameters.h"
#include "runs.h"

Grouping richest_runs(const Instance *instance, const Line *line, const Budget *budget)
{
    PriceRules rules = *instance->rules;
    rules.cap = INFINITY;
    const Banding runs = best_bands(line, &rules, instance->k, budget);
    Grouping best = isinf(runs.offset)
                        ? no_grouping(instance)
                        : (Grouping){.groups = groups_of(line, &runs.breaks, instance->prices),
                                     .offset = runs.offset};
    best.bound = runs.bound;
    best.root_bound = runs.root_bound;
    free(runs.breaks.ends);
    return best;
}

bool are_ceilings_out_of_order(const Instance *instance)
{
    for (size_t row = 1; instance->limits && row < instance->rows; row++) {
        const double own = instance->limits[row].ceiling,
                     before = instance->limits[row - 1].ceiling;
        if (own < before || (own > before && instance->prices[row] == instance->prices[row - 1]))
            return true;
    }
    return false;
}

typedef struct {
    Instance instance;
    const Budget *budget;
    double dual;
    Grouping best;
} Search;

// In the richest plan, each row has the highest of the prices that it can take. So groups are runs
// again, in the order of the rows' top prices at this offset.
static bool probe_in_order_of_tops(void *context, double offset)
{
    Search *search = context;
    const Instance *instance = &search->instance;
    const size_t rows = instance->rows;
    Ranked *order = NEW(Ranked, rows);
    double *tops = NEW(double, rows), *weights = NEW(double, rows);
    PriceLimits *limits = NEW(PriceLimits, rows);
    for (size_t row = 0; row < rows; row++)
        order[row] = (Ranked){
            highest_for(instance->rules, instance->prices[row], instance->limits[row], offset),
            row};
    sort_ranked(order, rows);
    for (size_t r = 0; r < rows; r++) {
        const Band own = band_of_row(instance, order[r].index);
        tops[r] = order[r].key;
        weights[r] = own.weight;
        limits[r] =
            (PriceLimits){lowest_for(instance->rules, own.low, own.limits, offset), tops[r]};
    }
    PriceRules rules = NO_PRICE_RULES;
    rules.limits = NO_PRICE_LIMITS;
    Line line = line_of(&(Instance){&rules, tops, weights, rows, instance->k, limits});
    DynamicProgram program = program_new(&line, &rules);
    Breaks breaks = {0};
    const double target = instance->rules->target;
    program_set_offset(&program, BOUNDLESS);
    search_band_dual(&program, MIN(instance->k, line.places), target - REVENUE_NOISE * fabs(target),
                     &search->dual, search->budget, &breaks);
    if (breaks.count > 0) {
        size_t *runs = groups_of(&line, &breaks, tops), *groups = NEW(size_t, rows);
        for (size_t r = 0; r < rows; r++)
            groups[order[r].index] = runs[r];
        offer_grouping(instance, groups, &search->best, search->budget);
        FREE_ALL(runs, groups);
    }
    program_free(&program);
    line_free(&line);
    FREE_ALL(order, tops, weights, limits, breaks.ends);
    return true;
}

Grouping richest_groups(const Instance *instance, const Line *line, const Budget *budget)
{
    ASSERT(!instance->rules->is_bounded && instance->rules->may_overlap);
    PriceRules rules = *instance->rules;
    rules.cap = INFINITY;
    Search search = {*instance, budget, 0, richest_runs(instance, line, budget)};
    search.instance.rules = &rules;
    if (are_ceilings_out_of_order(instance)) {
        search.best.bound = search.best.root_bound = 0;
        bisect_offset(&search.best.offset, &search.best.bound, probe_in_order_of_tops, &search,
                      budget);
    }
    return search.best;
}
