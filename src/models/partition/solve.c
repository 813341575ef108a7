#include "solve.h"

#include "models/partition/search/pace.h"
#include "models/partition/search/search.h"

#include <math.h>

// In rows: for a proof by default, and with --exact.
enum { SMALL_PROBLEM = 300, LARGEST_PROOF = 1000 };

static const double FIRST_WORK = 1e7;
// With --exact, the search gets this much of the proof's work.
static const double SEARCHES_SHARE = 0.1;
// With only -t, the proof gets its usual work, but between these shares of the time.
static const double LEAST_SHARE = 0.05, MOST_SHARE = 0.15;

static bool has_proof(const Problem *problem, const Budget *budget)
{
    return problem->rows <= (budget->is_exact ? LARGEST_PROOF : SMALL_PROBLEM);
}

// About what the default search does.
static double usual_work(const Problem *problem)
{
    return 2e6 + 1e4 * (double)(problem->rows * problem->rows);
}

// The search fills any time that it is given, so its deadline must come nearer.
static Budget search_turn(const Problem *problem, const Budget *budget, double effort)
{
    Budget turn = *budget;
    turn.effort = effort;
    if (budget_is_timed(budget))
        turn.deadline = fmin(budget->deadline,
                             clock_seconds() + effort * usual_work(problem) / WORK_PER_SECOND);
    return turn;
}

Budget first_turn(const Problem *problem, const Budget *budget)
{
    if (!budget_is_timed(budget) || !has_proof(problem, budget))
        return *budget;
    const Budget share = budget_share(budget, 0.3);
    return search_turn(problem, &share, 1);
}

static void search_on(Proof *proof, const Budget *budget)
{
    if (is_proven(proof) || budget_is_spent(budget))
        return;
    Label *labels = search(proof->problem, proof->best->labels, budget);
    keep_if_better(proof->problem, proof->best, labels, budget->threads);
    free(labels);
}

static void prove_for(Proof *proof, double left, const Budget *budget)
{
    double work = FIRST_WORK;
    while (left > 0 && continue_partition_proof(proof, fmin(work, left), budget)) {
        left -= work;
        work *= 2;
    }
}

static void prove_briefly(Proof *proof, const Budget *budget)
{
    const double work = fmin(5e7 + usual_work(proof->problem), 4e8);
    if (budget_is_timed(budget)) {
        const Budget least = budget_share(budget, LEAST_SHARE),
                     most = budget_share(budget, MOST_SHARE);
        prove_for(proof, work, &most);
        prove_for(proof, INFINITY, &least);
    } else {
        prove_for(proof, budget->effort * work, budget);
    }
}

static void prove_fully(Proof *proof, bool may_search, const Budget *budget)
{
    double work = FIRST_WORK;
    for (uint64_t turn = 1; continue_partition_proof(proof, work, budget); turn++) {
        Budget part =
            search_turn(proof->problem, budget, SEARCHES_SHARE * work / usual_work(proof->problem));
        part.seed += turn;
        if (may_search && part.effort > 1)
            search_on(proof, &part);
        work *= 2;
    }
}

void take_turns(Proof *proof, bool may_search, const Budget *budget)
{
    if (!has_proof(proof->problem, budget))
        return;
    if (budget->is_exact)
        prove_fully(proof, may_search, budget);
    else if (may_search)
        prove_briefly(proof, budget);
    partition_proof_free(proof);
    if (may_search && budget_is_timed(budget))
        search_on(proof, budget);
}
