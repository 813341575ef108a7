// Finds every lot that saves more than some amount, without listing the others.
#pragma once

#include "pricing.h"

// Either may be infinite.
typedef struct {
    double other;    // no lot that was not found saves more
    double together; // nor do any number of lots, where each branch counts once
} Ceilings;

// Adds at most `most` lots to `found`, with about so many passes over the branches. It gets no
// further than to those that save `floor`. The space must be one of ranges.
Ceilings enumerate_lots(const Pricer *pricer, double floor, size_t most, double work,
                        const Budget *budget, Lots *found);
