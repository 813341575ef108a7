// Turns groups into a checked price list, and that into the tool's columns.
#pragma once

#include "driver/outcome.h"
#include "models/bands/overlap.h"

// `order` gives the task's row for each of the problem's. Returns the revenue.
double report_kcenter_line(const Problem *problem, const size_t *order, bool may_overlap,
                           Grouping *best, Outcome *outcome);
