// Taillard's grey patterns: cells on a torus that repel each other.
#pragma once

#include "base/base.h"

typedef struct {
    size_t rows, columns;
} Grid;

// From one cell to all, numbered row by row.
void grey_distances(Grid grid, size_t cell, double *distances);
