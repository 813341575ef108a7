// Finds lots that save much, where there are too many to try all.
#pragma once

#include "pricing.h"

// From each start, changes a few pieces at a time while the saving grows. Adds the best lots on
// the way to `found`. There is one pricer, or one for each start. The space must be one of ranges.
void climb_from(const Pricer *pricers, size_t pricer_count, const Lots *starts,
                const Budget *budget, Lots *found);
