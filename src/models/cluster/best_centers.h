// The best centres for groups that are given.
#pragma once

#include "instance.h"

// A row's group may be NONE. Each group that lacks a centre gets the best of its rows; or one of
// the free sites, as far as those last, so that the fewest rules break and then the cost is least.
// A row is judged by a sample of its group, which may be all.
void complete_centers(const Instance *instance, size_t sample, Plan *plan);

// A sample for centres that need only be good.
enum { ROUGH_CENTER_SAMPLE = 500 };
