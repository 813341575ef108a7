// The integer program of a covering problem, and its solution by CBC.
#pragma once

#include "methods/linear/model.h"
#include "problem.h"

// It has a binary y for each centre that covers any row, and these come first. Its objective is the
// value.
void write_covering_program(const CoverProblem *problem, Model *program);

// Looks among the marked centres, or all, for a selection whose value is under the cutoff, and puts
// it in `found`. Returns a bound on those selections, which is at most the cutoff.
double solve_cover_exactly(const CoverProblem *problem, const bool *has_center, double cutoff,
                           double most_nodes, const Budget *budget, Selection *found);
