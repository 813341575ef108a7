// The best centres for groups that are given.
#pragma once

#include "instance.h"

// A row's group may be NONE. Each group that lacks a centre gets the best of its rows; or one of
// the free sites, as far as those last, so that the fewest rules break and then the cost is least.
void complete_centers(const Instance *instance, Plan *plan);
