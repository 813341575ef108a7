// The prices that may be charged: any, those at even steps, or the rungs of a ladder.
#pragma once

#include "base/base.h"

// All zeros allows any price.
typedef struct {
    // The prices (n * step + ending) / scale. With whole numbers there, they are exact decimals.
    double step, ending, scale;
    double *rungs; // in rising order; a ladder has no steps
    size_t rung_count;
} Grid;

Grid grid_of(double step, double ending);

static inline bool grid_is_discrete(const Grid *grid)
{
    return grid->step > 0 || grid->rungs;
}

// The allowed price at or below this one, at or above it, and above it. They may be negative, and
// are infinite beyond the ends of a ladder.
double grid_floor(const Grid *grid, double price);
double grid_ceiling(const Grid *grid, double price);
double grid_next(const Grid *grid, double price);
