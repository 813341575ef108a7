// Bounded groups that need not be runs: a dear row may join a cheaper group to lift its bound.
#pragma once

#include "line.h"
#include "methods/budget.h"

// Rows are in order of price.
typedef struct {
    const Rules *rules;
    const double *prices, *weights;
    size_t rows, k;
} Problem;

typedef struct {
    size_t *groups; // for each row, below k
    double offset, bound;
} Grouping;

// Takes the groups if they need less offset than the best.
bool offer_grouping(const Problem *problem, const size_t *groups, Grouping *best);
// Prices need only stay under the dearest of all rows. Runs are then best, and give a bound.
Rules relaxed_rules(const Problem *problem);
// Improves the grouping, and raises its bound.
void search_overlaps(const Problem *problem, const Line *line, Grouping *best,
                     const Budget *budget);
