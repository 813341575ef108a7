// Searches a problem that is small enough for a table of every row's link to every group.
#pragma once

#include "methods/budget.h"
#include "models/partition/plan.h"
#include "survey.h"

// How many bundles a coarse model should have; 0 if it would not pay.
size_t coarse_bundle_count(const Instance *instance, const Survey *survey);
// The plan is valid, and gets no worse. Returns the work done.
double search_multilevel(const Instance *instance, const Survey *survey, Plan *plan,
                         const Budget *budget);
