// Seeks a fixed number of centres that cover all rows, by vertex weighting tabu search (Zhang, Lü,
// Su, Li, Fang and Ma, 2020). Each step makes the best swap that covers a random uncovered row, and
// rows that stay uncovered gain weight.
#pragma once

#include "base/rng.h"
#include "coverage.h"

typedef struct {
    Subset centers;
    int64_t *weights; // of the rows; they stay of use at another radius
    Rng rng;
} Walker;

// The centres must differ.
Walker new_walker(Subset centers, size_t rows, Rng rng);
void walker_free(const Walker *walker);

// Goes on for at most so much work, and takes off what it has done. True as soon as the walker's
// centres cover all rows but those that no centre does.
bool walk_to_cover(Walker *walker, const Coverage *coverage, double *work, const Budget *budget);
