#include "solve.h"

#include "base/memory.h"
#include "geo/gaps.h"
#include "measure.h"
#include "methods/turns.h"
#include "models/partition/proof/bound.h"
#include "models/partition/proof/proof.h"
#include "models/partition/search/grasp.h"
#include "models/partition/search/pace.h"
#include "models/partition/search/search.h"
#include "parameters.h"
#include "sizes.h"

// With one group of all rows, or with groups of one, all plans are the same.
static bool leaves_no_choice(const Instance *instance)
{
    return instance->slots == 1 || largest_size(instance) == 1;
}

static Label *any_plan(const Instance *instance, const Label *start)
{
    if (start)
        return CLONE(start, instance->rows);
    Label *labels = NEW(Label, instance->rows);
    for (size_t row = 0; row < instance->rows; row++)
        labels[row] = (Label)MIN(row, instance->slots - 1);
    return labels;
}

static bool has_proof(const Instance *instance, const Budget *budget)
{
    return instance->rows <= (budget->is_exact ? LARGEST_PROOF : SMALL_ROWS);
}

// The search fills any time that it is given, so its deadline must come nearer.
static Budget search_budget(const Instance *instance, const Budget *budget, double effort)
{
    Budget turn = *budget;
    turn.effort = effort;
    if (budget_is_timed(budget))
        turn.deadline = fmin(budget->deadline,
                             clock_seconds() + effort * usual_work(instance) / WORK_PER_SECOND);
    return turn;
}

static Label *first_search(const Instance *instance, const Label *start, GraspRun *run,
                           const Budget *budget)
{
    const Budget share = budget_share(budget, FIRST_SEARCH_TIME);
    const bool leaves_time =
        budget_is_timed(budget) && has_proof(instance, budget) && (!run || budget->is_exact);
    const Budget first = leaves_time ? search_budget(instance, &share, 1) : *budget;
    if (!run)
        return search_partition(instance, start, &first);
    const double by_default =
        budget_is_timed(&first) ? INFINITY : ceil(DEFAULT_RESTARTS * first.effort);
    const GraspResult result =
        grasp(instance, start, run->wanted ? run->wanted : (size_t)MIN(by_default, 1e15), &first);
    run->restarts = result.restarts;
    run->hits = result.hits;
    return result.labels;
}

static void search_on(Proof *proof, const Budget *budget)
{
    if (is_proven(proof) || budget_is_spent(budget))
        return;
    Label *labels = search_partition(proof->instance, proof->best->labels, budget);
    keep_if_better(proof->instance, proof->best, labels, budget->threads);
    free(labels);
}

typedef struct {
    Proof *proof;
    const Budget *budget;
    double work_left; // for the proof
    uint64_t turns;
} Attempt;

static void proof_turn(void *context, double work)
{
    Attempt *attempt = context;
    const bool may_go_on =
        continue_partition_proof(attempt->proof, fmin(work, attempt->work_left), attempt->budget);
    attempt->work_left = may_go_on ? attempt->work_left - work : 0;
}

static void search_turn(void *context, double work)
{
    Attempt *attempt = context;
    const Instance *instance = attempt->proof->instance;
    Budget part =
        search_budget(instance, attempt->budget, SEARCH_PART * work / usual_work(instance));
    attempt->turns++;
    part.seed += attempt->turns;
    if (part.effort > 1)
        search_on(attempt->proof, &part);
}

static bool is_done(const void *context)
{
    return ((const Attempt *)context)->work_left <= 0;
}

static void prove_for(Proof *proof, double work, bool with_search, const Budget *budget)
{
    take_turns(&(Turns){.context = &(Attempt){proof, budget, work, 0},
                        .first_size = FIRST_TURN,
                        .growth = 2,
                        .usual_limit = INFINITY,
                        .search = with_search ? search_turn : NULL,
                        .prove = proof_turn,
                        .proves_first = true,
                        .is_done = is_done},
               budget);
}

static void prove_briefly(Proof *proof, const Budget *budget)
{
    const double work = fmin(EXTRA_PROOF_WORK + usual_work(proof->instance), MOST_PROOF_WORK);
    const Budget least = budget_share(budget, LEAST_PROOF_TIME),
                 most = budget_share(budget, MOST_PROOF_TIME);
    prove_for(proof, budget_is_timed(budget) ? work : budget->effort * work, false, &most);
    if (budget_is_timed(budget))
        prove_for(proof, INFINITY, false, &least);
}

Bound solve_partition(const Instance *instance, const Label *start, GraspRun *run,
                      const Budget *budget, Plan *best)
{
    Proof proof = {.instance = instance, .best = best, .bound = NO_BOUND};
    const Budget brief = budget_share(budget, FIRST_BOUND_TIME);
    proof.bound.is_exhausted =
        leaves_no_choice(instance) ||
        (instance->slots == instance->k && lacks_pairs(instance->distances, instance->k));
    if (!proof.bound.is_exhausted)
        add_root_bound(&proof.bound, cheapest_pairs_bound(instance, &brief));
    best->labels = proof.bound.is_exhausted ? any_plan(instance, start)
                                            : first_search(instance, start, run, budget);
    best->objective = objective_of(instance, best->labels, budget->threads);
    if (proof.bound.is_exhausted || !has_proof(instance, budget))
        return proof.bound;

    if (budget->is_exact)
        prove_for(&proof, INFINITY, !run, budget);
    else if (!run)
        prove_briefly(&proof, budget);
    partition_proof_free(&proof);
    if (!run && budget_is_timed(budget))
        search_on(&proof, budget);
    return proof.bound;
}
