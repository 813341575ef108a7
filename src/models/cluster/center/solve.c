#include "solve.h"

#include "base/memory.h"
#include "by_median.h"
#include "capacitated.h"
#include "methods/turns.h"
#include "models/cluster/parameters.h"
#include "parameters.h"
#include "proof.h"
#include "sample.h"
#include "search.h"

typedef struct {
    const Instance *instance;
    const Budget *budget;
    double work;
    Plan *best;
    RadiusSearch search;
    RadiusProof proof;
} Strategy;

static double best_radius(const Strategy *strategy)
{
    return strategy->best->objective < strategy->instance->far ? strategy->best->objective
                                                               : INFINITY;
}

static bool is_done(const void *context)
{
    const Strategy *strategy = context;
    // Distances that are equal on paper may differ in their last bits.
    return strategy->proof.bound >= best_radius(strategy) * (1 - 1e-12);
}

static void search_turn(void *context, double share)
{
    Strategy *strategy = context;
    search_radius(&strategy->search, fmin(share, LONGEST_TURN) * strategy->work,
                  strategy->proof.bound, strategy->budget, strategy->best);
    show_progress_of(strategy->budget, best_radius(strategy), strategy->proof.bound);
}

static bool can_prove(const void *context)
{
    const Strategy *strategy = context;
    return strategy->proof.rows.count == strategy->instance->rows;
}

static void proof_turn(void *context, double share)
{
    Strategy *strategy = context;
    const Instance *instance = strategy->instance;
    // Longer turns would not raise a linear bound.
    if (share < TURN_LIMIT)
        bound_radius(&strategy->proof, best_radius(strategy), BOUND_PART * share * strategy->work,
                     strategy->budget);
    const bool is_near = instance->rows <= MOST_USUAL_PROOF_ROWS &&
                         strategy->proof.bound >= (1 - USUAL_PROOF_GAP) * best_radius(strategy);
    if (is_done(strategy) || !can_prove(strategy) || !(strategy->budget->is_exact || is_near))
        return;
    const Budget half = budget_share(strategy->budget, 0.5);
    const Subset centers = prove_radius(&strategy->proof, best_radius(strategy),
                                        share * PROOF_NODES * strategy->budget->effort, &half);
    Plan plan = centers.count ? center_plan(instance, centers, NULL) : (Plan){0};
    keep_better(strategy->best, &plan);
    free(centers.items);
}

static size_t sample_size(const Instance *instance)
{
    const size_t wanted = MAX(SAMPLE_PER_GROUP * instance->k, LEAST_SAMPLE);
    return (double)instance->rows <= WHOLE_FACTOR * (double)wanted ? instance->rows : wanted;
}

static Bound solve_uncapacitated_center(const Instance *instance, bool proves, Rng *rng,
                                        const Budget *budget, Plan *best)
{
    const Subset first = complete_farthest_first(instance, best->group_of ? best : NULL);
    plan_free(best);
    *best = center_plan(instance, first, NULL);
    free(first.items);
    polish_centers(instance, budget, best);

    const Budget part = budget_share(budget, 0.2);
    const Subset rows = spread_rows(instance, sample_size(instance), rng, &part);
    Strategy strategy = {
        .instance = instance,
        .budget = budget,
        .work = covering_work(instance, budget),
        .best = best,
        .proof = {.instance = instance, .rows = {CLONE(rows.items, rows.count), rows.count}}};
    strategy.search = new_radius_search(instance, rows, best, rng, budget);
    take_turns(&(Turns){.context = &strategy,
                        .first_size = FIRST_TURN,
                        .growth = 2,
                        .usual_limit = TURN_LIMIT,
                        .search = search_turn,
                        .prove = proves ? proof_turn : NULL,
                        .is_done = is_done,
                        .can_prove = can_prove},
               budget);
    polish_centers(instance, budget, best);
    radius_search_free(&strategy.search);
    radius_proof_free(&strategy.proof);
    return (Bound){.value = strategy.proof.bound, .root = NAN, .is_exhausted = is_done(&strategy)};
}

Plan search_for_centers(const Instance *instance, Rng *rng, const Budget *budget)
{
    Plan plan = {0};
    solve_uncapacitated_center(instance, false, rng, budget, &plan);
    return plan;
}

Bound solve_center(const Instance *instance, Rng *rng, const Budget *budget, Plan *best)
{
    if (is_uncapacitated(instance) || !(suits_matching(instance) || suits_medians(instance)))
        return solve_uncapacitated_center(instance, true, rng, budget, best);
    Budget share = budget_share(budget, UNCAPACITATED_SHARE);
    share.is_exact = false;
    share.progress = NULL;
    Plan relaxed = {0};
    double bound = solve_uncapacitated_center(instance, true, rng, &share, &relaxed).value;
    if (suits_matching(instance))
        search_with_matching(instance, bound, rng, budget, best);
    else
        bound = search_by_medians(instance, bound, budget, best);
    if (!best->group_of)
        keep_better(best, &relaxed);
    plan_free(&relaxed);
    return (Bound){.value = bound, .root = bound};
}
