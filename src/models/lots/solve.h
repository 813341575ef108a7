// The default method: a search for the best plan, and for the proof that it is the best.
#pragma once

#include "instance.h"
#include "methods/budget.h"

// Improves the plan, which must be one. The hints are lots worth a try. Returns a bound on all
// plans, which is the plan's deviation if that is proven least.
double search_lots(const Problem *problem, const Lots *hints, const Budget *budget, Plan *best);
