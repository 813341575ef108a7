// The Lagrangian relaxation of "at most k bands". With a dual u >= 0 for each band,
//     L(u) = max over all runs (revenue - u bands) + u k
// is at least the revenue of any k bands. This finds the u at which the best runs have k.
#pragma once

#include "dynamic_program.h"

#include <float.h>

static const double NO_GOAL = -DBL_MAX;

typedef struct {
    double revenue; // of the breaks; minus infinity if none were found
    double bound;   // on the revenue of any k bands; equal to it unless the rules are --bounded
} Yield;

// At most k bands at the program's offset. The search gives up once its bound is below the goal.
// The dual is a guess, or 0, and is left as one for the next time.
Yield search_band_dual(DynamicProgram *program, size_t k, double goal, double *dual,
                       const Budget *budget, Breaks *breaks);
