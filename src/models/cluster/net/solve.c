#include "solve.h"

#include "base/memory.h"
#include "bound.h"
#include "branch_and_price.h"
#include "improve.h"
#include "models/cluster/search/popmusic.h"

#include <math.h>

// In customers. A tiny problem needs no plunge, and a small one is mostly proven by default.
enum { TINY_PROBLEM = 60, SMALL_PROBLEM = 300, LARGEST_PROOF = 3000 };
// Prices take about 1.5 kB for each customer.
enum { MOST_PRICES = 500000 };

typedef struct {
    const Problem *problem;
    Rng *rng;
    Plan *best;
    double bound, work;
} Search;

static double proven_objective(const Search *search)
{
    return search->bound * (1 + OPTIMAL_GAP / 2);
}

static bool is_over(const Search *search, const Budget *budget)
{
    return search->best->objective <= proven_objective(search) || budget_is_spent(budget);
}

static void improve(const Search *search, double share, const Budget *budget)
{
    if (!is_over(search, budget))
        improve_plan(search->problem, share * search->work, proven_objective(search), search->rng,
                     budget, search->best);
}

static void start_anew(const Search *search, double share, const Budget *budget)
{
    if (!is_over(search, budget) && search->problem->rows > TINY_PROBLEM &&
        search->problem->rows <= MOST_PRICES)
        restart_by_diving(search->problem, share * search->work, search->rng, budget, search->best);
}

// The search and the proof take turns, which grow.
static void take_turns(Search *search, const double *prices, const Budget *budget)
{
    const bool proves = search->problem->rows <= (budget->is_exact ? LARGEST_PROOF : SMALL_PROBLEM);
    Proof proof = {0};
    if (proves)
        begin_net_proof(&proof, search->problem, search->best, prices, search->bound);
    double share = 0.08;
    while (!is_over(search, budget) && (share < 0.5 || budget_is_timed(budget) ||
                                        (budget->is_exact && proves && can_go_on(proof.prover)))) {
        if (proves)
            search->bound = continue_net_proof(
                &proof, share * search->work * (budget->is_exact ? 8 : 1), budget);
        improve(search, share, budget);
        if (share > 0.5)
            start_anew(search, share / 2, budget);
        share *= 2;
    }
    net_proof_free(&proof);
}

double solve_net(const Problem *problem, Rng *rng, const Budget *budget, Plan *best)
{
    const double rows = (double)problem->rows;
    const Budget feet = budget_share(budget, 0.1), first = budget_share(budget, 0.25),
                 second = budget_share(budget, 0.6), third = budget_share(budget, 0.85);
    Search search = {problem, rng, best, nearest_road_bound(problem, &feet),
                     budget->effort * (fmin(1e7 * rows, 4e8) + 5e7 * sqrt(rows) + 5e4 * rows)};
    double *prices = NEW(double, problem->rows);
    improve(&search, problem->rows <= SMALL_PROBLEM ? 0.03 * first_share(problem) : 0.15, &first);
    start_anew(&search, problem->rows <= SMALL_PROBLEM ? 0.1 : 0.7, &second);
    if (!is_over(&search, &third) && problem->rows <= MOST_PRICES)
        search.bound = priced_bound(problem, best, search.bound, 0.4 * search.work, &third, prices);
    if (!is_over(&search, budget))
        take_turns(&search, prices, budget);
    free(prices);
    return search.bound;
}
