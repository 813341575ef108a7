// The integer program of a problem with rules.
//
// Rows go to holders: the centres if those are chosen, and else the groups. The model writes its
// objective, and for row i and holder h a binary x as variable number i * holders + h; each row has
// one holder, or at most one if rows may stay out. A model whose holders are groups writes their
// fees too.
#pragma once

#include "plan.h"

static inline size_t holder_count(const RuledProblem *problem)
{
    return problem->model->centers ? problem->model->centers : problem->k;
}

// If the rules weigh what is out, rows stay out at no cost.
void write_ruled_program(const RuledProblem *problem, Model *program);

// In a program, all worth is about this; and so much of that is beneath CBC's tolerances.
static const double SCALED_WORTH = 1e5, WORTH_TOLERANCE = 1e-4;

double total_worth(const RuledProblem *problem);
void limit_what_is_out(const RuledProblem *problem, double most_out, Model *program);
