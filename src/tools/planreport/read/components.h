// A plan's features in standard units, and the plane that shows the most of them.
#pragma once

#include "plan.h"

typedef struct {
    size_t rows, width;
    double *scores; // row by row: deviations from the mean in standard deviations; NaN if missing
    double *means, *deviations; // of each feature
} Scores;

// For these rows of the table.
Scores standard_scores(const Plan *plan, const size_t *rows, size_t count);
// Each row along the first two principal components, and the share of the variance that they keep.
// With two features, they are the axes themselves.
const Point *principal_plane(const Scores *scores, double *share);
