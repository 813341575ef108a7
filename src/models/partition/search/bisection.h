// Quick divisions of clustered rows, by cutting them in two again and again.
#pragma once

#include "base/rng.h"
#include "base/sort.h"
#include "models/partition/instance.h"

// A valid plan, in O(n log k).
void split_into_groups(const Instance *instance, Rng *rng, Label *labels);
// This many sets of close rows, fewer than there are rows, which are the smaller where rows are
// sparse.
Buckets split_into_bundles(const Distances *distances, size_t count, Rng *rng);
