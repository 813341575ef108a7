// Local search for overlapping groups.
#pragma once

#include "overlap.h"

// Moves single rows while that raises the revenue at this offset.
void transfer_rows(const Problem *problem, double offset, size_t *groups, const Budget *budget);
