#include "search.h"

#include "bound.h"
#include "cluster/regions.h"
#include "facilities.h"
#include "proof.h"
#include "shape.h"

// A proof is begun for so many customers, by default and with --exact.
enum { SMALL_PROBLEM = 400, LARGEST_PROOF = 3000 };
// Prices take about 1.5 kB for each customer.
enum { MOST_PRICES = 500000 };

typedef struct {
    const Problem *problem;
    Rng *rng;
    Plan *best;
    double bound;
} Search;

static double proven_objective(const Search *search)
{
    return search->bound * (1 + OPTIMAL_GAP / 2);
}

static bool is_over(const Search *search, const Budget *budget)
{
    return search->best->objective <= proven_objective(search) || budget_is_spent(budget);
}

static void improve(const Search *search, double work, const Budget *budget)
{
    if (search->problem->group_fees && !budget_is_spent(budget)) {
        Plan cheaper = give_facilities(search->problem, search->best->group_of);
        keep_better(search->best, &cheaper);
    }
    search_regions(search->problem, &NET_SHAPE, work, proven_objective(search), search->rng, budget,
                   search->best);
}

// The search and the proof take turns, which grow.
static void take_turns(Search *search, const double *prices, double work, const Budget *budget)
{
    const size_t rows = search->problem->rows;
    const bool proves = rows <= (budget->is_exact ? LARGEST_PROOF : SMALL_PROBLEM);
    Proof proof = {0};
    if (proves)
        begin_proof(&proof, search->problem, search->best, prices, search->bound);
    for (double share = 0.1;
         !is_over(search, budget) && (share < 0.5 || budget_is_timed(budget) ||
                                      (budget->is_exact && proves && can_go_on(proof.prover)));) {
        if (proves)
            search->bound =
                continue_proof(&proof, share * work * (budget->is_exact ? 8 : 1), budget);
        if (!is_over(search, budget))
            improve(search, share * work, budget);
        share *= 2;
    }
    proof_free(&proof);
}

double search_plan(const Problem *problem, Rng *rng, const Budget *budget, Plan *best)
{
    const double work = default_work(problem, budget);
    const Budget start = budget_share(budget, 0.1), first = budget_share(budget, 0.4),
                 second = budget_share(budget, 0.75);
    Search search = {problem, rng, best, plain_bound(problem, &start)};
    double *prices = NEW(double, problem->rows);
    improve(&search, work * (problem->rows <= SMALL_PROBLEM ? 0.04 : 0.3), &first);
    if (!is_over(&search, budget) && problem->rows <= MOST_PRICES)
        search.bound = priced_bound(problem, best, search.bound, 0.5 * work, &second, prices);
    if (!is_over(&search, budget))
        take_turns(&search, prices, work, budget);
    free(prices);
    return search.bound;
}
