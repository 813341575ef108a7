// Sets of rows that can count as one: those at one place, or those that are close.
#pragma once

#include "base/rng.h"
#include "base/sort.h"
#include "distances.h"

// In order of their first rows.
Buckets equal_points(const Points *points);
// This many sets of close rows, fewer than there are rows, which are the smaller where rows are
// sparse.
Buckets split_into_bundles(const Distances *distances, size_t count, Rng *rng);
