#include "solve.h"

#include "aggregation.h"
#include "base/memory.h"
#include "base/message.h"
#include "evaluate.h"
#include "models/cluster/search/construct.h"
#include "objective.h"
#include "parameters.h"

// Cutting the rows in two again and again shares groups out by demand, and may leave a small
// cluster without one. Returns no plan if the problem is small, or the time short.
static Plan coarse_start(const Instance *instance, size_t groups, const Budget *budget)
{
    const size_t count = COARSE_BUNDLES_PER_GROUP * groups + MORE_COARSE_BUNDLES;
    if (!instance->objective->coarsened_as || groups > MOST_COARSE_GROUPS || groups < 2 ||
        instance->rows < ROWS_PER_BUNDLE * count || isfinite(instance->far) ||
        budget_is_spent(budget) ||
        budget->deadline - clock_seconds() <
            COARSE_SECONDS + COARSE_SECONDS_PER_ROW * (double)instance->rows)
        return (Plan){0};
    const Budget brief = {.deadline = INFINITY,
                          .effort = COARSE_EFFORT * fmin(budget->effort, 1),
                          .seed = budget->seed,
                          .threads = budget->threads};
    Rng rng = rng_seeded(budget->seed);
    Aggregation coarse = bundle_close_rows(instance, count, &rng);
    coarse.instance.objective = instance->objective->coarsened_as;
    Plan plan = {0};
    if (2 * coarse.instance.rows < instance->rows &&
        construct_plan(&coarse.instance, &rng, &brief, &plan) == PACKED)
        coarse.instance.objective->solve(&coarse.instance, &rng, &brief, &plan);
    const Plan start = disaggregate(instance, &coarse, &plan);
    plan_free(&plan);
    aggregation_free(&coarse);
    return start;
}

static Clustering solve_as_is(const Instance *instance, Plan *resumed, const Budget *budget)
{
    Clustering result = {.bound = NO_BOUND};
    Rng rng = rng_seeded(budget->seed);
    result.packing = construct_plan(instance, &rng, budget, &result.plan);
    Plan coarse = result.plan.group_of
                      ? coarse_start(instance, count_open(instance, &result.plan), budget)
                      : (Plan){0};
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
