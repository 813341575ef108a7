// The cheapest blocks for one centre, within low and high limits on many resources.
//
// With a dual l_d on each of the first resources, which is above 0 for the high limit and below for
// the low, block i has the reduced cost r_i = c_i + sum_d l_d a_id, and every choice costs at least
//     linear = sum_i min(r_i, 0) - sum_d l_d limit_d
// A choice costs more than that by |r_i| for each block that it treats otherwise, and by |l_d| for
// each unit between a load and its limit. So a search among the blocks of least |r_i|, the core, is
// exact if it finds a choice that is dearer by less than any other |r_i|.
#pragma once

#include "methods/heap.h"
#include "models/rules/problem.h"

enum { MOST_DUALIZED = 8 };

typedef struct {
    uint32_t block;
    double cost, reduced;
} Candidate;

typedef struct {
    const RuledProblem *problem;
    size_t dualized;       // resources
    const double *amounts; // of those, one after the other, for each block

    // The caller sets these. The forced blocks are among those chosen at first.
    Candidate *candidates;
    size_t count;
    uint32_t *chosen;
    size_t chosen_count;
    Span *spans;                 // of all resources
    double duals[MOST_DUALIZED]; // a start, which is improved

    double work;

    // Room for the search.
    Ranked *order;
    Heap heap;
    double *loads;
    bool *is_best;
} RuledKnapsack;

RuledKnapsack new_ruled_knapsack(const RuledProblem *problem, const double *amounts,
                                 size_t dualized);
void ruled_knapsack_free(const RuledKnapsack *knapsack);

// Chooses among the candidates, and returns a bound on their cost, which is mostly that cost;
// infinite if no choice keeps the limits. Above the ceiling, it takes no pains.
double fill_ruled_knapsack(RuledKnapsack *knapsack, double ceiling);
