// Groups of equal capacity and fee, the largest first.
#pragma once

#include "base/sort.h"
#include "instance.h"

typedef struct {
    size_t count;
    int64_t *capacities;
    double *fees; // but for those of sites
    Buckets groups;
    bool is_relaxed; // there were too many kinds, so some count as larger or cheaper than they are
} Kinds;

Kinds kinds_of(const Instance *instance, size_t most);
void kinds_free(Kinds *kinds);
// The most groups of the kind in a plan that costs no more than this.
size_t most_of_kind(const Kinds *kinds, size_t kind, double objective);
