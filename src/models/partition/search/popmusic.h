// Improves a plan with many groups by searching a few neighbouring groups at a time.
#pragma once

#include "multilevel.h"

// The plan is valid, and gets no worse.
void search_by_regions(const Problem *problem, const Survey *survey, Plan *plan,
                       const Budget *budget);
