#include "solve.h"

#include "base/message.h"
#include "evaluate.h"
#include "models/cluster/search/construct.h"
#include "objective.h"

Clustering solve_clustering(const Instance *instance, const Start *start, const Budget *budget)
{
    Clustering result = {.bound = NO_BOUND, .start_objective = NAN};
    Rng rng = rng_seeded(budget->seed);
    Plan resumed = start ? plan_from_start(instance, start->groups, start->sites, budget,
                                           &result.start_objective)
                         : (Plan){0};
    result.packing = construct_plan(instance, &rng, budget, &result.plan);
    keep_better(&result.plan, &resumed);
    if (result.plan.group_of)
        result.bound = instance->objective->solve(instance, &rng, budget, &result.plan);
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
