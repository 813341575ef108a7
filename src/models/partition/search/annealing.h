// Simulated annealing, for problems with no clusters to guide the search.
#pragma once

#include "base/rng.h"
#include "partition.h"

// Heat is the share of the rows that change for the worse in a sweep. It falls from `heat` to
// nearly nothing over this much work, and the best plan on the way is kept. Not for coarse costs.
void anneal(Partition *partition, double heat, double work, Rng *rng);
