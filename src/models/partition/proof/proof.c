#include "proof.h"

#include "engine.h"
#include "models/partition/parameters.h"

#include <math.h>

static const Engine *const ALL[ENGINES] = {&BRANCH_AND_PRICE, &SEMIDEFINITE_BRANCH_AND_CUT};

bool is_proven(const Proof *proof)
{
    const double best = badness(proof->instance, proof->best->objective);
    return proof->bound.value >= best ||
           (isfinite(best) && gap_is_closed(best, proof->bound.value));
}

void partition_proof_free(Proof *proof)
{
    for (size_t e = 0; e < ENGINES; e++)
        if (proof->states[e])
            ALL[e]->end(proof->states[e]);
    free(proof->scaled.costs);
    *proof = (Proof){.instance = proof->instance, .best = proof->best, .bound = proof->bound};
}

static void begin_anew(Proof *proof)
{
    partition_proof_free(proof);
    proof->scaled = scale_instance(proof->instance, proof->best);
    proof->bound.value = up_to_grain(&proof->scaled, proof->bound.value);
    for (size_t e = 0; e < ENGINES && !is_proven(proof); e++)
        proof->states[e] = ALL[e]->suits(&proof->scaled) ? ALL[e]->begin(&proof->scaled) : NULL;
}

static void take_turn(Proof *proof, size_t e, double work, const Budget *budget)
{
    if (!proof->states[e] || is_proven(proof) || budget_is_spent(budget))
        return;

    proof->bounds[e] = ALL[e]->go_on(proof->states[e], work, budget);
    add_engine_bounds(&proof->scaled, proof->bounds[e],
                      ALL[e]->root_bound ? ALL[e]->root_bound(proof->states[e]) : NAN,
                      &proof->bound);
    if (ALL[e]->has_ended(proof->states[e])) {
        ALL[e]->end(proof->states[e]);
        proof->states[e] = NULL;
    }
    show_progress_of(budget, proof->best->objective, badness(proof->instance, proof->bound.value));
}

static size_t leading_engine(const Proof *proof)
{
    if (!proof->states[0] || !proof->states[1])
        return !proof->states[0];
    if (proof->bounds[0] > 0 || proof->bounds[1] > 0)
        return proof->bounds[1] > proof->bounds[0];
    return proof->instance->rows >= LARGE_GROUP * proof->instance->k;
}

bool continue_partition_proof(Proof *proof, double work, const Budget *budget)
{
    if (budget_is_spent(budget))
        return false;
    if (!proof->scaled.costs || is_outdated(&proof->scaled))
        begin_anew(proof);
    const size_t leader = leading_engine(proof);
    take_turn(proof, leader, work, budget);
    take_turn(proof, !leader, (proof->bounds[!leader] > 0 ? RIVAL_SHARE : FIRST_RIVAL_SHARE) * work,
              budget);
    return !is_proven(proof) &&
           (proof->states[0] || proof->states[1] || is_outdated(&proof->scaled));
}
