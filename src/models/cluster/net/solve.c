#include "solve.h"

#include "bound.h"
#include "branch_and_price.h"
#include "improve.h"
#include "methods/turns.h"
#include "models/cluster/parameters.h"
#include "models/cluster/search/construct.h"
#include "models/cluster/search/partition_crossover.h"
#include "parameters.h"

typedef struct {
    const Instance *instance;
    Rng *rng;
    const Budget *budget;
    Plan *best;
    double work;
    Bound bound;
    Proof proof; // all zeros if the problem is too large for one
} Search;

static bool is_done(const void *context)
{
    const Search *search = context;
    return search->best->objective <= proven_objective(&search->bound);
}

static bool is_over(const Search *search, const Budget *budget)
{
    return is_done(search) || budget_is_spent(budget);
}

static void improve(const Search *search, double share, const Budget *budget)
{
    if (!is_over(search, budget))
        improve_plan(search->instance, share * search->work, proven_objective(&search->bound),
                     search->rng, budget, search->best);
}

static void start_anew(const Search *search, double share, const Budget *budget)
{
    if (!is_over(search, budget) && search->instance->rows > TINY_ROWS &&
        search->instance->rows <= LARGEST_BOUND)
        restart_by_diving(search->instance, share * search->work, search->rng, budget,
                          search->best);
}

// Dives from the same duals end alike, and under tight capacities all may end in a poor valley.
static void start_afresh(const Search *search)
{
    const Instance *instance = search->instance;
    for (size_t start = 0; start < FRESH_STARTS && !is_over(search, search->budget); start++) {
        Plan plan = {0};
        if (construct_plan(instance, search->rng, search->budget, &plan) != PACKED)
            return;
        improve_plan(instance, FRESH_SHARE * search->work, 0, search->rng, search->budget, &plan);
        recombine(instance, search->best, &plan);
    }
}

static void search_turn(void *context, double share)
{
    const Search *search = context;
    improve(search, share, search->budget);
    if (share > TURN_LIMIT)
        start_anew(search, share / 2, search->budget);
}

static void proof_turn(void *context, double share)
{
    Search *search = context;
    continue_net_proof(&search->proof,
                       share * search->work * (search->budget->is_exact ? EXACT_FACTOR : 1),
                       search->budget);
}

static bool can_prove(const void *context)
{
    const Prover *prover = ((const Search *)context)->proof.prover;
    return prover && can_go_on(prover);
}

Bound solve_net(const Instance *instance, Rng *rng, const Budget *budget, Plan *best)
{
    const Budget first = budget_share(budget, NEAREST_ROAD_TIME),
                 second = budget_share(budget, SEARCH_TIME),
                 third = budget_share(budget, DIVE_TIME), fourth = budget_share(budget, BOUND_TIME);
    const bool is_small = instance->rows <= SMALL_ROWS;
    Search search = {instance, rng, budget, best, net_work(instance, budget), .bound = NO_BOUND};
    double *duals = NEW(double, instance->rows);

    add_root_bound(&search.bound, nearest_road_bound(instance, &first));
    improve(&search, is_small ? SMALL_SEARCH_SHARE * first_share(instance) : SEARCH_SHARE, &second);
    start_anew(&search, is_small ? SMALL_DIVE_SHARE : DIVE_SHARE, &third);
    if (!is_over(&search, &fourth) && instance->rows <= LARGEST_BOUND)
        add_root_bound(&search.bound,
                       lagrangian_net_bound(instance, best, search.bound.value,
                                            BOUND_SHARE * search.work, &fourth, duals));

    if (!is_small && instance->rows <= MOST_FRESH_ROWS && !is_uncapacitated(instance) &&
        !budget_is_timed(budget))
        start_afresh(&search);
    const bool proves = !is_over(&search, budget) &&
                        (is_small || (budget->is_exact && instance->rows <= LARGEST_PROOF));
    if (proves)
        begin_net_proof(&search.proof, instance, best, duals, &search.bound);
    take_turns(&(Turns){.context = &search,
                        .first_size = FIRST_TURN,
                        .growth = 2,
                        .usual_limit = TURN_LIMIT,
                        .search = search_turn,
                        .prove = proves ? proof_turn : NULL,
                        .proves_first = true,
                        .is_done = is_done,
                        .can_prove = can_prove},
               budget);
    net_proof_free(&search.proof);
    free(duals);
    return search.bound;
}
