// A linear program that changes between solves, on COIN-OR's CLP. Its simplex method, unlike CBC,
// is quiet, leaves signals alone and may run on several threads, so it needs no fork.
#pragma once

#include "methods/budget.h"

typedef struct Simplex Simplex;

// Costs should be from about 1 to 1e6, and limits may be infinite. Variables are at least 0.
Simplex *new_simplex(size_t rows, const double *lows, const double *highs);
void simplex_free(Simplex *simplex);

void add_column(Simplex *simplex, double cost, const uint32_t *rows, const double *factors,
                size_t count);
void drop_columns(Simplex *simplex, const bool *is_dropped);
void set_cost(Simplex *simplex, size_t column, double cost);

// Valid until the program changes.
typedef struct {
    bool is_optimal; // if not, only the work counts
    double objective, work;
    const double *values, *reduced_costs, *duals;
} Solution;

// Goes on from the last basis.
Solution solve_simplex(Simplex *simplex, const Budget *budget);
