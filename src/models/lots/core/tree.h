// Branch and bound over which of the core's lots are ordered.
#pragma once

#include "core.h"
#include "methods/budget.h"

// Improves the plan, for about so many passes over the branches. Returns a bound on all plans from
// the core that beat it: infinity if there are none.
double explore_core(const Core *core, const float *duals, double work, const Budget *budget,
                    Plan *best);
// Keeps the best plan with these of its lots in `found`, if that is below the cutoff, and adds to
// the work. Returns the bound of an Allocation.
double try_lots(const Core *core, const size_t *lots, size_t count, double cutoff,
                const Budget *budget, Plan *found, double *work);
