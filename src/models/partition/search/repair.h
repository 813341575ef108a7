// Turns part of a plan into a valid one.
#pragma once

#include "base/rng.h"
#include "methods/budget.h"
#include "models/partition/instance.h"

// Takes out as few rows as the sizes demand, then gives each unplaced row the group that suits it
// best. Once the budget is spent, any group with room will do.
void complete_plan(const Instance *instance, Label *labels, Rng *rng, const Budget *budget);

// The labels for a user's grouping, which may have any number of groups of any size. The k largest
// are kept.
Label *adopt_grouping(const Instance *instance, const size_t *groups);
