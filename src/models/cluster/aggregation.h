// A smaller problem in which each bundle of rows is one, with all their weight and demand.
#pragma once

#include "base/rng.h"
#include "base/sort.h"
#include "instance.h"

// All zeros is none.
typedef struct {
    Instance instance;
    Buckets bundles;
    size_t *agents; // the row at whose place each bundle stands
} Aggregation;

// Of the rows at one place, where some best plan keeps those together. None if there are too few.
Aggregation merge_equal_rows(const Instance *instance);
// Of about so many bundles of close rows. A small cluster far from the rest is a bundle of its own.
Aggregation bundle_close_rows(const Instance *instance, size_t count, Rng *rng);
// The rows' plan that a plan of the bundles stands for, valued; or none for none.
Plan disaggregate(const Instance *instance, const Aggregation *aggregation, const Plan *plan);
void aggregation_free(Aggregation *aggregation);
