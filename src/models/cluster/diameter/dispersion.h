// Of any k + 1 rows, two share a group. So the diameter is at least the least distance among k + 1
// rows, and the best such rows solve the p-dispersion problem (Kuby, 1987). They are sought as
// independent sets of the graph of the pairs that are nearer than a gap, which keeps rising.
#pragma once

#include "base/rng.h"
#include "methods/budget.h"
#include "models/cluster/instance.h"

// Looks for a bound between the two, with about so much work, and returns it or else the lower.
// If it finds one, `rows` gets the k + 1.
double disperse_rows(const Instance *instance, double lower, double upper, double work, Rng *rng,
                     const Budget *budget, size_t *rows);
