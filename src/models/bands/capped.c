#include "capped.h"

#include "base/memory.h"
#include "bisection.h"
#include "parameters.h"
#include "poorest.h"
#include "subset_sum.h"

typedef struct {
    const Instance *instance;
    const Line *line;
    Budget budget;
    Breaks cuts; // the ends of the pieces
    Band *pieces;
    Grouping best;
} Search;

// A long line is cut only at every so many places, and wherever one of the two plans cuts it.
static void cut_pieces(Search *search, const Grouping *richest, const Grouping *poorest)
{
    const Instance *instance = search->instance;
    const size_t places = search->line->places;
    const double most_pieces = sqrt(MOST_TABLE_WORK / (double)MIN(instance->k, places));
    const size_t stride = (size_t)ceil((double)places / most_pieces);
    for (size_t row = 1, place = 0; row < instance->rows; row++) {
        if (instance->prices[row] == instance->prices[row - 1])
            continue;
        if (++place % stride == 0 || richest->groups[row] != richest->groups[row - 1] ||
            poorest->groups[row] != poorest->groups[row - 1])
            breaks_add(&search->cuts, place);
    }
    breaks_add(&search->cuts, places);
    search->pieces = NEW(Band, search->cuts.count);
    for (size_t p = 0; p < search->cuts.count; p++)
        search->pieces[p] = band_of(search->line, &search->cuts, p);
}

static bool probe(void *context, double offset)
{
    Search *search = context;
    const Instance *instance = search->instance;
    const SumProblem problem = {instance->rules, search->pieces, search->cuts.count,
                                instance->k,     true,           true};
    SumPlan plan = search_subset_sum(&problem, offset, STEPS_FOR_RUNS * search->budget.effort,
                                     &search->budget);
    const size_t count = plan.breaks.count;
    for (size_t b = 0; b < count; b++)
        plan.breaks.ends[b] = search->cuts.ends[plan.breaks.ends[b] - 1];
    if (count > 0) {
        size_t *groups = groups_of(search->line, &plan.breaks, instance->prices);
        offer_grouping(instance, groups, &search->best, &search->budget);
        offer_bands(instance, groups, plan.bands, count,
                    least_offset(instance->rules, plan.bands, count), &search->best);
        free(groups);
    }
    sum_plan_free(&plan);
    return plan.is_exact && search->cuts.count == search->line->places;
}

// With a time limit, the search starts anew with other seeds.
static void search_between(Search *search)
{
    Grouping *best = &search->best;
    do {
        bisect_offset(&best->offset, &best->bound, probe, search, &search->budget);
        search->budget.seed++;
    } while (best->bound < best->offset && budget_is_timed(&search->budget) &&
             !budget_is_spent(&search->budget));
}

static void take_side(Search *search, const Grouping *side)
{
    Grouping *best = &search->best;
    best->bound = MAX(best->bound, side->bound);
    best->root_bound = MAX(best->root_bound, side->root_bound);
    if (isfinite(side->offset))
        offer_grouping(search->instance, side->groups, best, &search->budget);
}

Grouping best_capped_runs(const Instance *instance, const Line *line, const Budget *budget)
{
    Search search = {instance, line, *budget, .best = no_grouping(instance)};
    Budget quiet = *budget;
    quiet.progress = NULL;
    Grouping richest = richest_runs(instance, line, &quiet);
    take_side(&search, &richest);
    if (search.best.bound < search.best.offset) {
        Grouping poorest = poorest_by(richest_runs, instance, &quiet);
        take_side(&search, &poorest);
        cut_pieces(&search, &richest, &poorest);
        search_between(&search);
        grouping_free(&poorest);
    }
    grouping_free(&richest);
    FREE_ALL(search.cuts.ends, search.pieces);
    return search.best;
}
