// A memetic search: plans are bred from each other, and each is improved by local search.
#pragma once

#include "budget.h"
#include "costs.h"

// The labels come in as a valid plan and go out as the best found. Returns the work done.
double evolve(const Costs *costs, bool is_clustered, Label *labels, const Budget *budget);
