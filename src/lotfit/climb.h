// Finds lots that save much, where there are too many to try all.
#pragma once

#include "market.h"

// From each start, changes a piece or two at a time while the saving grows. Adds the best lots on
// the way to `found`. The space must be one of ranges. Returns how many lots it tried.
size_t climb_from(const Market *market, const Lots *starts, const Budget *budget, Lots *found);
