// Two plans differ in patches: sets of groups that have the same rows in both. Each patch can be
// taken from either, as in the partition crossover of Whitley, Hains and Howe (2009).
#pragma once

#include "models/cluster/instance.h"

typedef struct {
    Plan *plan;
    double *costs; // of its groups, with their fees
    size_t k;
} Stock;

// Gives the stock those patches of the donor that make it best, within its k groups. The donor may
// have more, but all must be alike.
void graft(const Problem *problem, Stock stock, Stock donor);
// The same where the problem allows it, and else as keep_better. Either may be no plan.
void keep_best_patches(const Problem *problem, Plan *best, Plan *other);
