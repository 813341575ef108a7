#include "solve.h"

#include "aggregation.h"
#include "base/memory.h"
#include "base/message.h"
#include "evaluate.h"
#include "models/cluster/search/coarse_start.h"
#include "models/cluster/search/construct.h"
#include "models/cluster/search/nearest_centers.h"
#include "objective.h"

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
    if (result.plan.group_of)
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

Clustering solve_clustering(const Instance *instance, const Start *start, const Budget *budget)
{
    double start_objective = NAN;
    Plan resumed =
        start ? plan_from_start(instance, start->groups, start->sites, budget, &start_objective)
              : (Plan){0};
    Aggregation merged = merge_equal_rows(instance);
    Clustering result = merged.agents ? solve_merged(instance, &merged, &resumed, budget)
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
