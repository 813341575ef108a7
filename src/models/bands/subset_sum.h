// Bands and prices whose revenue lies between the target and the cap, within one offset. This holds
// the subset-sum problem, so it is a depth-first search, from one end of the line to the other. It
// prunes by the least and the most that the rest can bring, which dynamic programming tabulates.
#pragma once

#include "line.h"
#include "methods/budget.h"

typedef struct {
    const PriceRules *rules;
    const Band *pieces; // a band is a run of these
    size_t count, k;
    bool may_join; // else each piece is a band
    bool in_order; // of their prices; the pieces' limits are then passed on
} SumProblem;

typedef struct {
    Breaks breaks; // among the pieces; none if no plan was found
    Band *bands;   // on a grid, the limits of those that bring revenue are their prices
    bool is_exact; // so that a failure is a proof
} SumPlan;

SumPlan search_subset_sum(const SumProblem *problem, double offset, double steps,
                          const Budget *budget);
void sum_plan_free(SumPlan *plan);
