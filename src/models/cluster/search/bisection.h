// A quick grouping, by cutting the rows in two again and again.
#pragma once

#include "base/rng.h"
#include "models/cluster/instance.h"

// Each of these groups gets about what it has room for. Groups that are near in
// the list are near each other. Returns a rough sum of the rows' costs.
double bisect_rows(const Instance *instance, const size_t *groups, size_t count, Rng *rng,
                   size_t *group_of);
