// Large groups move slowly one customer at a time. Neighbours are bundled into parcels, which make
// a far smaller problem with nearly the same costs.
#pragma once

#include "methods/rng.h"
#include "models/cluster/instance.h"

typedef struct {
    Problem problem;
    Plan plan;
    size_t *parcel_of; // each customer
} Parcels;

// Cuts each of the plan's groups into parcels of about this many customers, so the plan stays as it
// is.
Parcels bundle(const Problem *problem, const Plan *plan, size_t size, Rng *rng);
// The customers' plan that a plan of the parcels stands for, valued.
Plan unbundle(const Problem *problem, const Parcels *parcels);
void parcels_free(Parcels *parcels);
