// Goes down a smooth function by limited-memory BFGS.
#pragma once

#include "budget.h"

typedef struct {
    double (*evaluate)(void *context, const double *point, double *gradient);
    void *context;
    size_t length;     // a multiple of LANES
    double first_step; // along the gradient; it is kept up to date
} Lbfgs;

// Moves the point, and returns its value. The last evaluation is of that point.
double lbfgs_minimize(Lbfgs *lbfgs, double *point, size_t steps, const Budget *budget);
