#include "solve.h"

#include "models/cluster/median/solve.h"
#include "models/cluster/objective.h"
#include "models/cluster/parameters.h"
#include "models/cluster/search/construct.h"
#include "models/cluster/search/popmusic.h"
#include "moves.h"
#include "parameters.h"
#include "planar_bound.h"
#include "set_partitioning.h"

// Around the member nearest to any point, a group costs at most twice as much as around that point:
//     centroid(fee) >= median(2 fee) / 2
static double half_median_bound(const Instance *instance, const Plan *plan, const Budget *budget)
{
    Instance median = *instance;
    median.objective = &MEDIAN_OBJECTIVE;
    median.fee *= 2;
    Plan start = copy_plan(instance, plan);
    center_groups(&median, &start);
    const double bound = median_root_bound(&median, &start, budget) / 2;
    plan_free(&start);
    return bound;
}

Bound solve_centroid(const Instance *instance, Rng *rng, const Budget *budget, Plan *best)
{
    const double work = default_work(instance, budget);
    const Budget first = budget_share(budget, FIRST_SEARCH_TIME);
    run_popmusic(instance, &CENTROID_MOVES, FIRST_SEARCH_SHARE * work, 0, rng, &first, best);
    Bound bound = best->objective == 0 ? (Bound){0} : prove_by_subsets(instance, budget, best);
    const Budget second = budget_share(budget, PLANAR_BOUND_TIME);
    if (!gap_is_closed(best->objective, bound.value) && !budget_is_spent(budget))
        add_root_bound(&bound, planar_bound(instance, best, &second));
    if (budget->is_exact && !has_planar_bound(instance) &&
        !gap_is_closed(best->objective, bound.value))
        add_root_bound(&bound, half_median_bound(instance, best, budget));
    if (!gap_is_closed(best->objective, bound.value))
        run_popmusic(instance, &CENTROID_MOVES,
                     budget_is_timed(budget) ? INFINITY : LAST_SEARCH_SHARE * work, 0, rng, budget,
                     best);
    return bound;
}
