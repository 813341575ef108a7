// Takes up the grouping of --start or --start-from.
#pragma once

#include "driver/outcome.h"
#include "models/lots/instance.h"

// A group that is named after a lot has that one, and any other the lot that suits it best. Adds
// them to the hints, and keeps their plan if it is allowed and better. Returns its deviation, or
// NaN if they cannot meet the total.
double resume(const Problem *problem, const Task *task, Lots *hints, Plan *best);
