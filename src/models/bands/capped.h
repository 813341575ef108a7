// Runs of prices under a cap on revenue.
#pragma once

#include "grouping.h"

// No plan needs less offset than the richest does for the target, or than the poorest does for the
// cap. From that bound up, a search looks for a revenue between them.
Grouping best_capped_runs(const Instance *instance, const Line *line, const Budget *budget);
