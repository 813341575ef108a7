// The mirror image of a problem has all prices negated, and its rows in reverse. What is cheap or
// poor in it is dear or rich in the problem, and the cap and the target trade places.
#pragma once

#include "instance.h"

// The caller frees the rungs.
PriceRules mirrored_rules(const PriceRules *rules);
double *reversed(const double *values, size_t count, double sign);

static inline PriceLimits mirrored_limits(PriceLimits limits)
{
    return (PriceLimits){-limits.ceiling, -limits.floor};
}

static inline Band mirrored_band(Band band)
{
    return (Band){-band.high, -band.low, band.weight, mirrored_limits(band.limits)};
}
