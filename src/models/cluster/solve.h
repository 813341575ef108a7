// From a problem to a plan and a bound, for any objective.
#pragma once

#include "instance.h"
#include "methods/bin_packing.h"
#include "methods/bound.h"

typedef struct {
    const size_t *groups; // for each row; k or more, or NONE, for one that must be placed
    const size_t *sites;  // for each group, or NULL for the best
} Start;

typedef struct {
    Plan plan;       // none, or one that fits; it may have a distance of inf
    Packing packing; // why there is none
    Bound bound;
    double start_objective; // NaN for none
} Clustering;

// The start may be NULL. No row may be larger than every capacity.
Clustering solve_clustering(const Instance *instance, const Start *start, const Budget *budget);

// The gate for a plan that a proof has found, or none: the judge must pass it before keep_better
// may. The problem must be a whole one, with its stated loads.
bool accept_plan(const Instance *instance, Plan *best, Plan *found);
