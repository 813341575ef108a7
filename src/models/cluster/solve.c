#include "solve.h"

#include "aggregation.h"
#include "base/memory.h"
#include "base/message.h"
#include "evaluate.h"
#include "geo/gaps.h"
#include "models/cluster/search/coarse_start.h"
#include "models/cluster/search/construct.h"
#include "models/cluster/search/nearest_centers.h"
#include "objective.h"
#include "value.h"

// Under -t, the share of the time that is left for each toll.
static const double GAP_STAGE_TIME = 0.35;

static Clustering solve_as_is(const Instance *instance, Plan *resumed, const Budget *budget)
{
    Clustering result = {.bound = NO_BOUND};
    Rng rng = rng_seeded(budget->seed);
    result.packing = construct_plan(instance, &rng, budget, &result.plan);
    Plan coarse = result.plan.group_of
                      ? coarse_start(instance, count_open(instance, &result.plan), budget)
                      : (Plan){0};
    if (!coarse.group_of && result.plan.group_of && suits_nearest_centers(instance))
        send_to_nearest_centers(instance, budget->threads, &result.plan);
    keep_better(&result.plan, &coarse);
    keep_better(&result.plan, resumed);
    if (isfinite(instance->far) && lacks_pairs(&instance->places, instance->k))
        result.bound.value = instance->far;
    else if (result.plan.group_of)
        result.bound = instance->objective->solve(instance, &rng, budget, &result.plan);
    return result;
}

// A bundle starts where its agent does.
static Clustering solve_merged(const Instance *instance, const Aggregation *merged, Plan *resumed,
                               const Budget *budget)
{
    const Instance *small = &merged->instance;
    size_t *groups = NEW(size_t, small->rows);
    for (size_t b = 0; resumed->group_of && b < small->rows; b++)
        groups[b] = resumed->group_of[merged->agents[b]];
    Plan start = resumed->group_of
                     ? plan_from_start(small, groups, small->sites.count ? resumed->centers : NULL,
                                       budget, &(double){0})
                     : (Plan){0};
    Clustering result = solve_as_is(small, &start, budget);
    Plan whole = disaggregate(instance, merged, &result.plan);
    keep_better(resumed, &whole);
    plan_free(&result.plan);
    result.plan = *resumed;
    free(groups);
    return result;
}

// Returns the plan as the true problem values it.
static Clustering solve_filled(const Instance *instance, const GapFiller *filler, Plan *resumed,
                               const Budget *budget)
{
    Instance filled = *instance;
    filled.places.matrix.filler = filler;
    filled.far = INFINITY;
    if (resumed->group_of)
        value_plan(&filled, resumed, NULL);
    Clustering result = solve_as_is(&filled, resumed, budget);
    if (result.plan.group_of)
        value_plan(instance, &result.plan, NULL);
    return result;
}

// The toll rises until a plan has no gap. A proof, and a plan that still has one, need the truth.
static Clustering solve_across_gaps(const Instance *instance, Plan *resumed, const Budget *budget)
{
    GapFiller filler = new_gap_filler(&instance->places);
    Plan plan = resumed->group_of ? copy_plan(instance, resumed) : (Plan){0};
    Clustering result;
    double bound = 0;
    do {
        Budget stage = budget_is_timed(budget) ? budget_share(budget, GAP_STAGE_TIME) : *budget;
        stage.is_exact = false;
        result = solve_filled(instance, &filler, &plan, &stage);
        plan = result.plan;
        bound = fmax(bound, result.bound.value);
    } while (plan.group_of && plan.objective >= instance->far && !budget_is_spent(budget) &&
             raise_toll(&filler));
    keep_better(resumed, &plan);
    result.plan = *resumed;
    result.bound = NO_BOUND;
    const bool has_gaps = !resumed->group_of || resumed->objective >= instance->far;
    if (has_gaps || (budget->is_exact && !gap_is_closed(resumed->objective, bound))) {
        result = solve_as_is(instance, resumed, budget);
    } else if (budget_is_timed(budget) && !gap_is_closed(resumed->objective, bound)) {
        plan = copy_plan(instance, resumed);
        Clustering more = solve_filled(instance, &filler, &plan, budget);
        bound = fmax(bound, more.bound.value);
        keep_better(&result.plan, &more.plan);
    }
    result.bound.value = fmax(result.bound.value, bound);
    free(filler.ways);
    return result;
}

Clustering solve_clustering(const Instance *instance, const Start *start, const Budget *budget)
{
    double start_objective = NAN;
    Plan resumed =
        start ? plan_from_start(instance, start->groups, start->sites, budget, &start_objective)
              : (Plan){0};
    Aggregation merged = merge_equal_rows(instance);
    Clustering result =
        merged.agents ? solve_merged(instance, &merged, &resumed, budget)
        : has_many_gaps(&instance->places) && !lacks_pairs(&instance->places, instance->k)
            ? solve_across_gaps(instance, &resumed, budget)
            : solve_as_is(instance, &resumed, budget);
    result.start_objective = start_objective;
    aggregation_free(&merged);
    return result;
}

bool accept_plan(const Instance *instance, Plan *best, Plan *found)
{
    if (found->group_of && found->objective < best->objective) {
        Evaluation evaluation = judge_groups(instance, found);
        require_no_fault(evaluation.violations.count ? "a proof has found a plan that breaks a rule"
                                                     : NULL);
        evaluation_free(&evaluation);
    }
    return keep_better(best, found);
}
