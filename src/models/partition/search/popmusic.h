// Improves a plan with many groups by searching a few neighbouring groups at a time.
#pragma once

#include "methods/budget.h"
#include "models/partition/instance.h"
#include "models/partition/plan.h"
#include "survey.h"

// The plan is valid, and gets no worse.
void partition_popmusic(const Instance *instance, const Survey *survey, Plan *plan,
                        const Budget *budget);
