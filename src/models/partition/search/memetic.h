// A memetic search: plans are bred from each other, and each is improved by local search.
#pragma once

#include "costs.h"
#include "methods/budget.h"

// At least one valid plan, the best first.
typedef struct {
    Label *labels; // plan after plan
    size_t count;
} Plans;

// Replaces the plans with the best that it finds. Returns the work done.
double memetic_search(const Costs *costs, bool is_clustered, Plans *plans, const Budget *budget);
