// Finds the fee for a band at which the best plan has k of them (Lagrangian relaxation).
#pragma once

#include "dynamic_program.h"

typedef struct {
    double revenue; // of the cuts; minus infinity if none were found
    double bound;   // on the revenue of any k bands; equal to it unless the rules are --bounded
} Yield;

// At most k bands at the program's offset. The search gives up once its bound is below the goal.
// The fee is a guess, or 0, and is left as one for the next time.
Yield search_fees(Program *program, size_t k, double goal, double *fee, const Budget *budget,
                  Cuts *cuts);
