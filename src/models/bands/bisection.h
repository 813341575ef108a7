// The search for the least offset at which there is a plan.
#pragma once

#include "instance.h"
#include "methods/budget.h"

// Offsets that differ by less than this share count as equal.
static const double OFFSET_TOLERANCE = 1e-11;

static inline double just_under(double offset)
{
    return MIN(offset * (1 - OFFSET_TOLERANCE), BOUNDLESS);
}

// Looks for a plan within the offset, and lowers the best offset to that plan's. Returns whether a
// failure proves that there is none.
typedef bool Probe(void *context, double offset);

// The best offset may start infinite. The bound ends equal to it, unless a probe was in doubt or
// the budget ran out.
void bisect_offset(const double *best, double *bound, Probe *probe, void *context,
                   const Budget *budget);
