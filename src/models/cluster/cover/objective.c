// Maximal covering (Church and ReVelle, 1974), and with no k, set covering or partial covering.
#include "models/cluster/objective.h"

#include "models/cluster/median/program.h"
#include "models/cluster/median/ruled/tree.h"
#include "solve.h"

static bool keeps_rules(const Instance *instance, bool wants_proof)
{
    (void)wants_proof;
    return is_uncapacitated(instance) && has_only_capacity_and_reach(instance);
}

// To the solver for rules, it is a median whose distances are free, and whose rows stay out at the
// cost of their demand, or else as far as the share allows.
static void restate(const Instance *instance, Rules *rules)
{
    rules->leaving = maximizes_cover(instance) ? OUT_AT_PENALTY : OUT_UP_TO_SHARE;
    rules->out_amounts = instance->stated_demands;
    rules->out_share = maximizes_cover(instance) ? 0 : 1 - instance->cover_share;
}

const Objective COVER_OBJECTIVE = {
    .name = "cover",
    .center = CHOSEN_CENTER,
    .aggregate = SUM,
    .is_covering = true,
    .measure = distances_to_center,
    .solve = solve_cover,
    .write_program = write_cover_program,
    .keeps_rules = keeps_rules,
    .restate = restate,
    .ruled_prover = &RULED_MEDIAN_PROVER,
    .write_ruled_objective = write_median_objective,
};
