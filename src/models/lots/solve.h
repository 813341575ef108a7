// lotfit's strategy: column generation on a core of lots, local search in it, and a tree.
#pragma once

#include "instance.h"
#include "methods/bound.h"
#include "methods/budget.h"

// Improves the plan, which must exist. The hints are lots worth a try.
Bound solve_lots(const Instance *given, const Lots *hints, const Budget *budget, Plan *best);

// The one lot that suits these branches best, with no regard to the total or to fees. The space
// must have a lot.
void find_best_lot(const Instance *instance, const size_t *members, size_t count,
                   const Budget *budget, uint8_t *lot);
