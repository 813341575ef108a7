// Finds every lot that saves more than some amount, without listing the others.
#pragma once

#include "market.h"

// Adds at most `most` lots to `found`, with about so many passes over the branches. Returns an
// amount that no other lot's saving exceeds: `floor` if it could get so far, and at worst infinity.
// The space must be one of ranges.
double scout_lots(const Market *market, double floor, size_t most, double work,
                  const Budget *budget, Lots *found);
