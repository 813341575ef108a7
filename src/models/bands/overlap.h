// Bounded groups that need not be runs: a dear row may join a cheaper group to lift its bound.
#pragma once

#include "line.h"
#include "methods/budget.h"

typedef struct {
    size_t *groups; // for each row, below k
    double offset, bound, root_bound;
} Grouping;

// Takes the groups if they need less offset than the best.
bool offer_grouping(const Instance *instance, const size_t *groups, Grouping *best);
// Prices need only stay under the dearest of all rows. Runs are then best, and give a bound.
PriceRules relaxed_rules(const Instance *instance);
// Improves the grouping, and raises its bound.
void search_overlaps(const Instance *instance, const Line *line, Grouping *best,
                     const Budget *budget);
