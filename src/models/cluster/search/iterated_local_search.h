// Iterated local search on a few groups: a kick, a descent, and acceptance as in annealing.
#pragma once

#include "methods/budget.h"
#include "working_plan.h"

#define FIRST_PENALTY 3.0

typedef struct {
    const Shape *shape;
    double limit;   // on diameters, for a shape that keeps one
    double work;    // in looks at a cost, of which a second has about 1e9
    double heat;    // how much worse a plan may be at first, in the sketch's units
    double penalty; // for an overload of one mean demand; the walk adjusts it
} Walk;

// Returns the best plan on the way, not yet valued, or none if that is the start. The start need
// not fit. The walk's work becomes what was done, which is more if one descent takes long.
Plan wander(const Problem *problem, const Plan *start, Walk *walk, Rng *rng, const Budget *budget);
