// The exact methods, which find the least offset at which the richest plan meets the target. They
// pass over a cap on revenue, and so give a bound under it.
#pragma once

#include "grouping.h"

// The line is the instance's.
typedef Grouping ExactMethod(const Instance *instance, const Line *line, const Budget *budget);

// Among runs of prices.
ExactMethod richest_runs;
// Among all groups, for rules that are not --bounded.
ExactMethod richest_groups;

// Whether a dearer row has a lower ceiling than a cheaper one, or an equal row another.
bool are_ceilings_out_of_order(const Instance *instance);
