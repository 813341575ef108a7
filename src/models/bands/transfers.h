// Local search for overlapping groups.
#pragma once

#include "instance.h"
#include "methods/budget.h"

// Moves single rows while that raises the revenue at this offset.
void transfer_rows(const Instance *instance, double offset, size_t *groups, const Budget *budget);
