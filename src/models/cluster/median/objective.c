// The capacitated p-median problem: the least sum of distances to centres that are rows or sites.
#include "models/cluster/objective.h"
#include "models/cluster/median/ruled/tree.h"
#include "program.h"
#include "solve.h"

const Objective MEDIAN_OBJECTIVE = {
    .name = "median",
    .center = CHOSEN_CENTER,
    .aggregate = SUM,
    .cost.power = 1,
    .measure = distances_to_center,
    .solve = solve_median,
    .root_bound = median_root_bound,
    .write_program = write_median_program,
    .may_relax_k = true,
    .coarsened_as = &MEDIAN_OBJECTIVE,
    .ruled_prover = &RULED_MEDIAN_PROVER,
    .write_ruled_objective = write_median_objective,
};
