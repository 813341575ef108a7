// Sums that vectorise, and still have the same bits on every machine.
#pragma once

#include "base/base.h"

// Sums are kept in so many parts, whatever the machine's vectors hold. Lengths are multiples of it.
enum { LANES = 8 };

INLINE double sum_of_lanes(const double *lanes)
{
    return ((lanes[0] + lanes[4]) + (lanes[2] + lanes[6])) +
           ((lanes[1] + lanes[5]) + (lanes[3] + lanes[7]));
}

INLINE double dot_product(const double *a, const double *b, size_t length)
{
    double sums[LANES] = {0};
    for (size_t i = 0; i < length; i += LANES)
        for (size_t lane = 0; lane < LANES; lane++)
            sums[lane] += a[i + lane] * b[i + lane];
    return sum_of_lanes(sums);
}
