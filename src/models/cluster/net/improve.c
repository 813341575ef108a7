#include "improve.h"

#include "coarsening.h"
#include "diving.h"
#include "facilities.h"
#include "models/cluster/search/construct.h"
#include "models/cluster/search/partition_crossover.h"
#include "models/cluster/search/popmusic.h"
#include "models/cluster/value.h"
#include "moves.h"

// The largest parcels cut a group into about so many, and the next are this many times smaller.
enum { PARCELS_PER_GROUP = 30, REFINEMENT = 4 };

static const double COARSE_SHARE = 0.5;
// Of rows times groups: those that one descent can hold, and that a plunge can go through.
static const double MOST_COSTS = 2e7, MOST_PAIRS = 1e9;

// In parcels of this size, then in smaller ones, and at last customer by customer.
static void search_parcels(const Problem *problem, size_t size, double work, double enough,
                           Rng *rng, const Budget *budget, Plan *plan)
{
    for (; size > 1 && !budget_is_spent(budget); size /= REFINEMENT) {
        Budget share = budget_share(budget, COARSE_SHARE);
        share.progress = NULL; // parcels cost less than their customers
        Parcels parcels = bundle(problem, plan, size, rng);
        search_regions(&parcels.problem, &NET_SHAPE, COARSE_SHARE * work, 0, rng, &share,
                       &parcels.plan);
        plan_free(plan);
        *plan = unbundle(problem, &parcels);
        parcels_free(&parcels);
        work *= 1 - COARSE_SHARE;
    }
    search_regions(problem, &NET_SHAPE, work, enough, rng, budget, plan);
}

void improve_plan(const Problem *problem, double work, double enough, Rng *rng,
                  const Budget *budget, Plan *best)
{
    if (budget_is_spent(budget))
        return;
    Plan plan = problem->group_fees ? give_facilities(problem, best->group_of) : (Plan){0};
    keep_better(best, &plan);
    plan = copy_plan(problem, best);
    search_parcels(problem, problem->rows / count_open(problem, best) / PARCELS_PER_GROUP, work,
                   enough, rng, budget, &plan);
    keep_better(best, &plan);
}

// A descent minds the costs, and packing does not. Returns no plan if both fail.
static Plan make_fit(const Problem *problem, const Plan *rough, Rng *rng, const Budget *budget)
{
    Plan plan = {0};
    if ((double)problem->rows * (double)problem->k <= MOST_COSTS)
        plan = wander(problem, rough, &(Walk){.shape = &NET_SHAPE, .penalty = FIRST_PENALTY}, rng,
                      budget);
    return plan.group_of || budget_is_spent(budget)
               ? plan
               : plan_from_start(problem, rough->group_of, NULL, budget, &(double){0});
}

// The plunge's plan is rough, and gets some search before it is judged.
void restart_by_diving(const Problem *problem, double work, Rng *rng, const Budget *budget,
                       Plan *best)
{
    const size_t open = count_open(problem, best), size = problem->rows / open / PARCELS_PER_GROUP;
    if ((double)open * (double)MIN(problem->rows, PARCELS_PER_GROUP * open) > MOST_PAIRS)
        return;
    const Budget share = budget_share(budget, 0.6);
    Parcels parcels = bundle(problem, best, size, rng);
    value_plan(&parcels.problem, &parcels.plan, NULL);
    Plan rough = plunge(&parcels.problem, &parcels.plan, work / 2, &share);
    plan_free(&parcels.plan);
    if (rough.group_of)
        parcels.plan = make_fit(&parcels.problem, &rough, rng, budget);
    if (parcels.plan.group_of) {
        Plan plan = unbundle(problem, &parcels);
        search_parcels(problem, size, work / 2, 0, rng, budget, &plan);
        keep_best_patches(problem, best, &plan);
    }
    plan_free(&rough);
    parcels_free(&parcels);
}
