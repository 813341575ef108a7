// Costs and bans for the search, where those are of pairs of rows: the model's `pairs`.
#pragma once

#include "models/rules/search/workspace.h"

extern const Costing PAIR_COSTS;

// For a RuledModel. Both ways of each pair count in a sum, and the longer way for the widest.
BannedCost measure_pairs(const RuledProblem *problem, const size_t *rows, size_t count,
                         size_t center);
