// Sums that vectorise, and still have the same bits with any width of vector.
#pragma once

#include "base/base.h"

INLINE float add_sixteen(const float *lanes)
{
    float four[4];
    AS_VECTORS
    for (size_t i = 0; i < 4; i++)
        four[i] = (lanes[i] + lanes[i + 4]) + (lanes[i + 8] + lanes[i + 12]);
    return (four[0] + four[1]) + (four[2] + four[3]);
}

INLINE float least_of_sixteen(const float *lanes)
{
    float four[4];
    AS_VECTORS
    for (size_t i = 0; i < 4; i++) {
        const float first = MIN(lanes[i], lanes[i + 4]), second = MIN(lanes[i + 8], lanes[i + 12]);
        four[i] = MIN(first, second);
    }
    const float first = MIN(four[0], four[1]), second = MIN(four[2], four[3]);
    return MIN(first, second);
}
