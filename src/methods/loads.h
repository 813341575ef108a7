// Demands and capacities as whole numbers, so that 0.1 and 0.2 fill 0.3 exactly.
#pragma once

#include "base/base.h"

typedef struct {
    double scale;    // a power of ten
    int64_t divisor; // common to all demands at that scale
    int64_t total;
} LoadUnit;

// Digits beyond the fifteenth of the total are dropped.
int64_t *whole_demands(const double *demands, size_t count, LoadUnit *unit);
// At most the total, so the capacity may be infinite.
int64_t whole_capacity(double capacity, LoadUnit unit);

static inline int64_t common_divisor(int64_t a, int64_t b)
{
    return b == 0 ? a : common_divisor(b, a % b);
}

// The power of ten by which an integer program divides whole loads, of which this is the largest.
// Thirds make those as large as 1e14, and solvers then miss the optimum.
double program_unit(int64_t largest);
