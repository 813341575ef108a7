// The plans with the least revenue. They are the richest of the problem's mirror image.
#pragma once

#include "richest.h"

// The least offset at which the poorest plan keeps under the cap, whatever the target.
Grouping poorest_by(ExactMethod *method, const Instance *instance, const Budget *budget);
// No runs within the offset bring less.
double least_revenue(const Instance *instance, double offset, const Budget *budget);
