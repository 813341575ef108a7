#include "improve.h"

#include "coarsening.h"
#include "diving.h"
#include "facilities.h"
#include "models/cluster/search/construct.h"
#include "models/cluster/search/iterated_local_search.h"
#include "models/cluster/search/partition_crossover.h"
#include "models/cluster/search/popmusic.h"
#include "models/cluster/value.h"
#include "moves.h"

// The largest bundles cut a group into about so many, and the next are this many times smaller.
enum { BUNDLES_PER_GROUP = 30, REFINEMENT = 4 };

static const double COARSE_SHARE = 0.5;
// Of rows times groups: those that one descent can hold, and that a dive can go through.
static const double MOST_COSTS = 2e7, MOST_PAIRS = 1e9;

// In bundles of this size, then in smaller ones, and at last customer by customer.
static void search_by_levels(const Instance *instance, size_t size, double work, double enough,
                             Rng *rng, const Budget *budget, Plan *plan)
{
    for (; size > 1 && !budget_is_spent(budget); size /= REFINEMENT) {
        Budget share = budget_share(budget, COARSE_SHARE);
        share.progress = NULL; // bundles cost less than their customers
        Coarsening coarsening = coarsen(instance, plan, size, rng);
        run_popmusic(&coarsening.instance, &NET_MOVES, COARSE_SHARE * work, 0, rng, &share,
                     &coarsening.plan);
        plan_free(plan);
        *plan = uncoarsen(instance, &coarsening);
        coarsening_free(&coarsening);
        work *= 1 - COARSE_SHARE;
    }
    run_popmusic(instance, &NET_MOVES, work, enough, rng, budget, plan);
}

void improve_plan(const Instance *instance, double work, double enough, Rng *rng,
                  const Budget *budget, Plan *best)
{
    if (budget_is_spent(budget))
        return;
    Plan plan = instance->group_fees ? give_facilities(instance, best->group_of) : (Plan){0};
    keep_better(best, &plan);
    plan = copy_plan(instance, best);
    search_by_levels(instance, instance->rows / count_open(instance, best) / BUNDLES_PER_GROUP,
                     work, enough, rng, budget, &plan);
    keep_better(best, &plan);
}

// A descent minds the costs, and packing does not. Returns no plan if both fail.
static Plan make_fit(const Instance *instance, const Plan *rough, Rng *rng, const Budget *budget)
{
    Plan plan = {0};
    if ((double)instance->rows * (double)instance->k <= MOST_COSTS)
        plan = iterated_local_search(
            instance, rough, &(IlsRun){.moves = &NET_MOVES, .penalty = FIRST_PENALTY}, rng, budget);
    return plan.group_of || budget_is_spent(budget)
               ? plan
               : plan_from_start(instance, rough->group_of, NULL, budget, &(double){0});
}

// The dive's plan is rough, and gets some search before it is judged.
void restart_by_diving(const Instance *instance, double work, Rng *rng, const Budget *budget,
                       Plan *best)
{
    const size_t open = count_open(instance, best),
                 size = instance->rows / open / BUNDLES_PER_GROUP;
    if ((double)open * (double)MIN(instance->rows, BUNDLES_PER_GROUP * open) > MOST_PAIRS)
        return;
    const Budget share = budget_share(budget, 0.6);
    Coarsening coarsening = coarsen(instance, best, size, rng);
    value_plan(&coarsening.instance, &coarsening.plan, NULL);
    Plan rough = dive_for_facilities(&coarsening.instance, &coarsening.plan, work / 2, &share);
    plan_free(&coarsening.plan);
    if (rough.group_of)
        coarsening.plan = make_fit(&coarsening.instance, &rough, rng, budget);
    if (coarsening.plan.group_of) {
        Plan plan = uncoarsen(instance, &coarsening);
        search_by_levels(instance, size, work / 2, 0, rng, budget, &plan);
        recombine(instance, best, &plan);
    }
    plan_free(&rough);
    coarsening_free(&coarsening);
}
