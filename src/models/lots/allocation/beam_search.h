// Changes a choice that is cheapest at a menu's duals, so that it meets the total and each lot's
// minimum at the least cost.
#pragma once

#include "multiple_choice_knapsack.h"

// The floor is the bound at those duals. The choice changes only if one below the cutoff is found.
TotalFit search_by_beam(const Menu *menu, double floor, double cutoff, const Budget *budget,
                        Choice *choice);
