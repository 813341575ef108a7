// Finds good duals for lagrangian.h. It works on the linear relaxation
//     least  fees * opened + demands * uncovered (only one of the two counts)
//     where  each row's opened centres + uncovered_i >= 1,
//            and the sum of opened is at most k, or else demands * uncovered at most the spare
// by the primal-dual hybrid gradient with diagonal steps (Pock and Chambolle, 2011), in epochs of
// Halpern's iteration with reflection (Lu and Yang, 2024). Subgradients stall several percent
// lower.
#pragma once

#include "problem.h"

typedef struct {
    double *opened, *uncovered, *duals; // one after the other, in one array
    double balance;                     // of the primal steps against the dual ones
    double price;                       // of the limit on opened or uncovered
} PrimalDual;

PrimalDual new_primal_dual(const CoverProblem *problem);
void primal_dual_free(const PrimalDual *method);
// Of one step.
double primal_dual_work(const Coverage *coverage);
// The problem may have another radius than before.
void run_epoch(PrimalDual *method, const CoverProblem *problem, size_t steps, const Budget *budget);
