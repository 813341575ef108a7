// Takes up the grouping of --start or --start-from, or the order that --evaluate judges.
#pragma once

#include "driver/outcome.h"
#include "models/lots/instance.h"

// A group that is named after a lot has that one, and any other the lot that suits it best. Adds
// them to the hints, and keeps their plan if it is allowed and better. Returns its cost, or
// NaN if they cannot meet the total.
double resume_order(const Instance *instance, const Task *task, Lots *hints, Plan *best);

// With its own lots and multipliers where it has them, and else the best. A branch's lot may be
// NONE.
Plan given_order(const Instance *instance, const GivenPlan *given, const Budget *budget);
