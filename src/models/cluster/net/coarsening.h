// Large groups move slowly one customer at a time. Neighbours are joined into bundles, which make a
// far smaller problem with nearly the same costs.
#pragma once

#include "base/rng.h"
#include "models/cluster/instance.h"

typedef struct {
    Instance instance;
    Plan plan;
    size_t *bundle_of; // each customer
} Coarsening;

// Cuts each of the plan's groups into bundles of about this many customers, so the plan stays as it
// is.
Coarsening coarsen(const Instance *instance, const Plan *plan, size_t size, Rng *rng);
// The customers' plan that a plan of the bundles stands for, valued.
Plan uncoarsen(const Instance *instance, const Coarsening *coarsening);
void coarsening_free(Coarsening *coarsening);
