// grasp-part's strategy: a quick bound, a search, and then the proof and the search in turns.
#pragma once

#include "base/base.h"
#include "instance.h"
#include "methods/bound.h"
#include "methods/budget.h"
#include "plan.h"

// The paper's heuristic, in place of the default search.
typedef struct {
    size_t wanted;         // restarts; 0 for as many as the budget suits
    size_t restarts, hits; // done; and of those, the ones that reached its best objective
} GraspRun;

// The start is a valid plan or NULL; `run` may be NULL too. The bound is on the badness. The plan
// has an unreachable pair only if none without one was found.
Bound solve_partition(const Instance *instance, const Label *start, GraspRun *run,
                      const Budget *budget, Plan *best);
