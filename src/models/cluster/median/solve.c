#include "solve.h"

#include "models/cluster/centroid/set_partitioning.h"
#include "models/cluster/diameter/solve.h"
#include "models/cluster/median/uncapacitated/cost_table.h"
#include "models/cluster/median/uncapacitated/solve.h"
#include "models/cluster/search/construct.h"
#include "models/cluster/search/popmusic.h"
#include "models/cluster/search/relaxed_k.h"
#include "models/cluster/value.h"
#include "moves.h"
#include "multistart.h"
#include "scale.h"

#include <math.h>

enum { ARCS_PER_MEMBER = 3, SPARE_ARCS = 30, LARGE_GROUP = 200 };
// The tree may prove a tiny problem at once, and a small one in time.
enum { TINY_PROBLEM = 250, SMALL_PROBLEM = 1000 };

static const double MOST_ARCS = 2e7, ARCS_FOR_A_PROOF = 4e6;
// With little time, fewer arcs give a weaker bound, where all would give none.
static const double ARCS_PER_SECOND = 2e6, FEW_ARCS = 3e5;

// With so many seconds for each unit of default work, there is time for several starts.
static const double LEISURE = 6e-9;

// Each row needs arcs to the centres that a few groups around it could have.
static double arcs_wanted(const Problem *problem, const Plan *plan, const Budget *budget)
{
    double open = 0;
    for (size_t g = 0; g < problem->k; g++)
        open += plan->centers[g] != NONE;
    const double rows = (double)problem->rows,
                 each = ARCS_PER_MEMBER * (double)center_count(problem) / open + SPARE_ARCS;
    const bool wants_proof = budget->is_exact || problem->rows <= TINY_PROBLEM;
    const double in_time = ARCS_PER_SECOND * (budget->deadline - clock_seconds());
    return fmin(fmax(rows * each, wants_proof ? ARCS_FOR_A_PROOF : 0),
                CLAMP(in_time, FEW_ARCS, MOST_ARCS));
}

static bool is_finished(const Proof *proof)
{
    return proof->best->objective <= proven_objective(proof) ||
           is_outscaled(proof->network.problem, proof->best, proof->network.scale);
}

// The search and the tree take turns, which grow.
static void take_turns(Proof *proof, double work, Rng *rng, const Budget *budget)
{
    const Problem *problem = proof->network.problem;
    const bool is_small = problem->rows <= SMALL_PROBLEM;
    const bool has_tree = is_small || budget->is_exact;
    double share = is_small ? 0.05 : !has_tree && budget_is_timed(budget) ? INFINITY : 0.2;
    while (!is_finished(proof) && !budget_is_spent(budget) &&
           (share < 0.3 || budget_is_timed(budget) || (budget->is_exact && can_branch(proof)))) {
        search_regions(problem, &MEDIAN_SHAPE, share * work * (budget->is_exact ? 0.5 : 1),
                       proven_objective(proof), rng, budget, proof->best);
        if (!is_finished(proof) && has_tree)
            branch_and_bound(proof, share * work * (budget->is_exact ? 4 : 0.5));
        share *= 2;
    }
}

static double search_limited(const Problem *problem, Rng *rng, const Budget *budget, Plan *best)
{
    const double work = default_work(problem, budget);
    const bool is_small = problem->rows <= SMALL_PROBLEM;
    const Budget first = budget_share(budget, 0.4), second = budget_share(budget, 0.7);
    search_regions(problem, &MEDIAN_SHAPE,
                   work * (is_small                     ? 0.05 * first_share(problem)
                           : can_follow_prices(problem) ? 0.2
                                                        : 0.6),
                   0, rng, &first, best);
    if (best->objective == 0)
        return 0;
    Proof proof;
    begin_median_proof(&proof, problem, best, arcs_wanted(problem, best, &second), NULL, &second);
    raise_bound(&proof, 0.3 * work);
    const bool has_leisure = budget_is_timed(budget) && !budget->is_exact &&
                             budget->deadline - clock_seconds() > LEISURE * work &&
                             suits_quota(problem, best);
    if (can_follow_prices(problem) && has_leisure)
        restart_until(&proof, 2 * work, rng, &second);
    else if (can_follow_prices(problem) && !is_finished(&proof))
        restart_from_duals(&proof,
                           work * (problem->rows <= TINY_PROBLEM          ? 0.03
                                   : budget_is_timed(budget) && !is_small ? 2
                                                                          : 0.4),
                           rng, &second);
    proof.budget = budget;
    take_turns(&proof, work, rng, budget);
    const double bound = is_outscaled(problem, best, proof.network.scale) ? NAN : proof.bound;
    median_proof_free(&proof);
    if (!budget_is_spent(budget) || problem->rows < LARGE_GROUP * problem->k)
        center_groups(problem, best);
    return bound;
}

// A search whose plan has fallen out of its scale begins again.
static double search_medians(const Problem *problem, Rng *rng, const Budget *budget, Plan *best)
{
    double bound = NAN;
    do
        bound = (suits_cost_table(problem, budget) ? search_unlimited
                                                   : search_limited)(problem, rng, budget, best);
    while (isnan(bound) && !budget_is_spent(budget));
    return fmax(bound, 0);
}

// Around the member nearest to any point, a group costs at most twice as much as around that point.
static double half_median_bound(const Problem *problem, const Plan *plan, const Budget *budget)
{
    Problem median = *problem;
    median.objective = MEDIAN;
    median.fee *= 2;
    Plan start = copy_plan(problem, plan);
    center_groups(&median, &start);
    Proof proof = {0};
    if (start.objective > 0) {
        begin_median_proof(&proof, &median, &start, arcs_wanted(&median, &start, budget), NULL,
                           budget);
        raise_bound(&proof, 0.3 * default_work(problem, budget));
    }
    const double bound = is_outscaled(&median, &start, proof.network.scale) ? 0 : proof.bound / 2;
    median_proof_free(&proof);
    plan_free(&start);
    return bound;
}

static double search_centroids(const Problem *problem, Rng *rng, const Budget *budget, Plan *best)
{
    const double work = default_work(problem, budget);
    const Budget first = budget_share(budget, 0.5);
    search_regions(problem, &CENTROID_SHAPE, 0.1 * work, 0, rng, &first, best);
    double bound = best->objective == 0 ? 0 : prove_by_subsets(problem, budget, best);
    if (budget->is_exact && !gap_is_closed(best->objective, bound))
        bound = fmax(bound, half_median_bound(problem, best, budget));
    if (!gap_is_closed(best->objective, bound))
        search_regions(problem, &CENTROID_SHAPE, budget_is_timed(budget) ? INFINITY : 0.9 * work, 0,
                       rng, budget, best);
    return bound;
}

double search_model(const Problem *problem, Rng *rng, const Budget *budget, Plan *best)
{
    return (problem->objective == MEDIAN     ? search_medians
            : problem->objective == CENTROID ? search_centroids
                                             : search_diameters)(problem, rng, budget, best);
}
