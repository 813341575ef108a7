// The method of Kalczynski, Goldstein and Drezner, "Partitioning Items Into Mutually Exclusive
// Groups", section 4.
#pragma once

#include "methods/budget.h"
#include "models/partition/instance.h"

typedef struct {
    Label *labels;
    size_t restarts, hits; // done; and of those, the ones that reached this plan's objective
} GraspResult;

// The start is a valid plan or NULL, and the result is no worse.
GraspResult grasp(const Instance *instance, const Label *start, size_t restarts,
                  const Budget *budget);
