// Powers by plain arithmetic, which vector units can do, and which all machines round alike.
#pragma once

#include "base/base.h"

#include <math.h>

typedef union {
    double value;
    uint64_t bits;
} DoubleBits;

enum { MANTISSA_BITS = 52, EXPONENT_BIAS = 1023 };

// The base is 2^e times a factor m near 1, whose logarithm is 2 atanh((m - 1) / (m + 1)).
INLINE double logarithm_of(double base)
{
    const uint64_t one = (DoubleBits){1}.bits, bits = (DoubleBits){base}.bits;
    const uint64_t biased = (bits + one - (DoubleBits){M_SQRT1_2}.bits) >> MANTISSA_BITS;
    const double factor = (DoubleBits){.bits = bits + one - (biased << MANTISSA_BITS)}.value;
    const double exponent =
        (DoubleBits){.bits = biased | (DoubleBits){0x1p52}.bits}.value - (0x1p52 + EXPONENT_BIAS);
    const double t = (factor - 1) / (factor + 1);
    double series = 0;
#pragma GCC unroll 10
    for (int n = 19; n > 0; n -= 2)
        series = series * (t * t) + 2.0 / n;
    return exponent * M_LN2 + t * series;
}

INLINE double exponential_of(double x)
{
    const double magic = 0x1.8p52 + EXPONENT_BIAS; // whose last bits are then a rounded exponent
    const DoubleBits rounded = {x * M_LOG2E + magic};
    const double rest = x - (rounded.value - magic) * M_LN2;
    double series = 1;
#pragma GCC unroll 12
    for (int n = 12; n > 0; n--)
        series = 1 + series * (rest * (1.0 / n));
    return series * (DoubleBits){.bits = rounded.bits << MANTISSA_BITS}.value;
}

// For a base from 0 up and a result under 1e300, to 13 digits. What is under 1e-260 becomes that.
INLINE double power_of(double base, double exponent)
{
    const double logarithm = exponent * logarithm_of(base);
    return exponential_of(MAX(logarithm, -600));
}
