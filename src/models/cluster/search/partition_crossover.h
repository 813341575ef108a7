// Two plans differ in components: sets of groups that have the same rows in both. Each component
// can be taken from either, as in the partition crossover of Whitley, Hains and Howe (2009).
#pragma once

#include "models/cluster/instance.h"

typedef struct {
    Plan *plan;
    double *costs; // of its groups, with their fees
    size_t k;
} Parent;

// Gives the receiver those components of the donor that make it best, within its k groups. The
// donor may have more, but all must be alike.
void partition_crossover(const Instance *instance, Parent receiver, Parent donor);
// The same where the problem allows it, and else as keep_better. Either may be no plan.
void recombine(const Instance *instance, Plan *best, Plan *other);
