// Solves a whole model with COIN-OR's CBC. That prints, takes over signals, overruns its time limit
// and is not safe in threads, so each call runs it in a fork of this process, which can be stopped.
#pragma once

#include "methods/budget.h"
#include "model.h"

typedef struct {
    double *values; // of the variables; NULL if nothing below the cutoff was found
    double bound;   // on all solutions, and at most the cutoff; minus infinity if nothing is known
} MipResult;

// The cutoff may be infinite. CBC's tolerances are absolute, so costs should be from about 1 to
// 1e6.
MipResult solve_mip(const Model *model, double cutoff, double most_nodes, const Budget *budget);
// The constraints' dual values at the optimum of the linear relaxation, or NULL.
double *solve_for_duals(const Model *model, const Budget *budget);
