// The sums that are shown for each group: those that rules limit, and those of --sum.
#pragma once

#include "plan.h"

// The list may be NULL. A column of words in it becomes one of the plan's categories.
void find_sums(Plan *plan, const char *columns);
// Whether it is the groups' `count` or `load`.
bool is_listed_anyway(const Plan *plan, const Sum *sum);
bool is_load(const Plan *plan, const Sum *sum);
// NaN if it is not known.
double sum_of(const Plan *plan, const Sum *sum, const Group *group);
// NaN if the group has no such limit.
double low_limit(const Plan *plan, const Sum *sum, const Group *group);
double high_limit(const Plan *plan, const Sum *sum, const Group *group);
