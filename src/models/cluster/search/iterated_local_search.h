// Iterated local search on a few groups: a kick, a descent, and acceptance as in annealing.
#pragma once

#include "methods/budget.h"
#include "working_plan.h"

#define FIRST_PENALTY 3.0

typedef struct {
    const Moves *moves;
    double limit;             // on diameters, for moves that keep one
    double work;              // in looks at a cost, of which a second has about 1e9
    double first_temperature; // how much worse a plan may be at first, in scaled costs
    double penalty;           // for an overload of one mean demand; the run adjusts it
} IlsRun;

// Returns the best plan on the way, not yet valued, or none if that is the start. The start need
// not fit. The run's work becomes what was done, which is more if one descent takes long.
Plan iterated_local_search(const Instance *instance, const Plan *start, IlsRun *run, Rng *rng,
                           const Budget *budget);
