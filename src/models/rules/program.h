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

// Under OUT_IF_NEEDED, rows stay out at no cost.
void write_ruled_program(const RuledProblem *problem, Model *program);
