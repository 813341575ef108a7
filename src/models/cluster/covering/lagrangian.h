// The Lagrangian relaxation of covering (Galvão and ReVelle, 1996; Beasley, 1990). A dual u_i >= 0
// stands in for "row i counts as covered (y_i = 1) only if an open centre covers it". Centre j then
// has the value
//     v_j = fee_j - the sum of u_i over its rows
// and for the two aims,
//     L(u) = sum_i min(demand_i, u_i) + the sum of the k least v_j, with no fees
//     L(u) = min { sum_i u_i y_i : the y_i from 0 to 1 cover enough } + the sum of the v_j below 0
#pragma once

#include "primal_dual.h"

// All zeros at first.
typedef struct {
    double *duals;
    double *excesses; // for each centre, what a selection with it has at least over the bound
    double bound;
    PrimalDual method;
} CoverDuals;

typedef struct {
    double enough;
    bool is_all_or_nothing; // a bound that is not over `enough` is of no use
} CoverAim;

// Goes on from the duals, which may be those of another radius, for about so much work or until the
// bound is over enough.
void raise_cover_bound(const CoverProblem *problem, CoverDuals *duals, CoverAim aim, double work,
                       const Budget *budget);
// The bound that these duals give among other centres. `sums` has those of the duals of each one's
// rows, and `fees` is NULL if the problem's is.
double bound_among(const CoverProblem *problem, const double *duals, const double *sums,
                   const double *fees, size_t centers);
void cover_duals_free(const CoverDuals *duals);
