#include "proof.h"

#include <math.h>

static const Engine *const ALL[ENGINES] = {&BY_GROUPS, &BY_VECTORS};

// From this mean size, vectors are likely to do better.
enum { LARGE_GROUP = 12 };

// Of the leader's work, for the other before and after it has a bound.
static const double FIRST_SHARE = 0.3, LATER_SHARE = 0.08;

bool is_proven(const Proof *proof)
{
    const double best = badness(proof->problem, proof->best->objective);
    return proof->bound >= best || (isfinite(best) && gap_is_closed(best, proof->bound));
}

void partition_proof_free(Proof *proof)
{
    for (size_t e = 0; e < ENGINES; e++)
        if (proof->states[e])
            ALL[e]->end(proof->states[e]);
    free(proof->claim.costs);
    *proof = (Proof){.problem = proof->problem, .best = proof->best, .bound = proof->bound};
}

static void begin_anew(Proof *proof)
{
    partition_proof_free(proof);
    proof->claim = new_claim(proof->problem, proof->best);
    proof->bound = up_to_grain(&proof->claim, proof->bound);
    for (size_t e = 0; e < ENGINES && !is_proven(proof); e++)
        proof->states[e] = ALL[e]->suits(&proof->claim) ? ALL[e]->begin(&proof->claim) : NULL;
}

static void take_turn(Proof *proof, size_t e, double work, const Budget *budget)
{
    if (!proof->states[e] || is_proven(proof) || budget_is_spent(budget))
        return;

    proof->bounds[e] = ALL[e]->go_on(proof->states[e], work, budget);
    proof->bound = fmax(proof->bound, badness_bound(&proof->claim, proof->bounds[e]));
    if (ALL[e]->has_ended(proof->states[e])) {
        ALL[e]->end(proof->states[e]);
        proof->states[e] = NULL;
    }
    show_progress_of(budget, proof->best->objective, badness(proof->problem, proof->bound));
}

bool continue_partition_proof(Proof *proof, double work, const Budget *budget)
{
    if (budget_is_spent(budget))
        return false;
    if (!proof->claim.costs || is_outdated(&proof->claim))
        begin_anew(proof);
    const Problem *problem = proof->problem;
    const size_t leader = !proof->states[0] || !proof->states[1] ? !proof->states[0]
                          : proof->bounds[0] > 0 || proof->bounds[1] > 0
                              ? proof->bounds[1] > proof->bounds[0]
                              : problem->rows >= LARGE_GROUP * problem->k;
    take_turn(proof, leader, work, budget);
    take_turn(proof, !leader, (proof->bounds[!leader] > 0 ? LATER_SHARE : FIRST_SHARE) * work,
              budget);
    return !is_proven(proof) &&
           (proof->states[0] || proof->states[1] || is_outdated(&proof->claim));
}
