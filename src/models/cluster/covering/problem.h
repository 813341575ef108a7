// A covering problem. It has one of two aims: to leave the least demand uncovered with at most so
// many centres, or to pay the least fees for covering enough of it.
#pragma once

#include "coverage.h"

typedef struct {
    const Coverage *coverage;
    const double *demands;
    const double *fees;  // NULL for the first aim
    size_t most_centers; // for that
    double spare;        // for the second: the demand that may stay uncovered
} CoverProblem;

// Some centres, and their value, which is infinite if they cover too little. All zeros is none.
typedef struct {
    Subset centers;
    double value;
} Selection;

// Copies the centres.
Selection value_selection(const CoverProblem *problem, Subset centers);
// Frees the worse one. True if that was `best`.
bool keep_better_selection(Selection *best, Selection *other);
// For each row, how many of the centres cover it.
uint32_t *count_covers(const Coverage *coverage, Subset centers);
// Adds, again and again, the centre that covers most for its fee.
Selection select_greedily(const CoverProblem *problem, Subset first);
