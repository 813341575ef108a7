// POPMUSIC (Taillard and Voss, 2002): improves a plan by searching a region, which is a few
// neighbouring groups, at a time; on all cores.
#pragma once

#include "methods/budget.h"
#include "models/cluster/instance.h"
#include "working_plan.h"

// The plan must fit, and gets no worse. The search ends after about so much work, or once the
// objective is at most `enough`.
void run_popmusic(const Instance *instance, const Moves *moves, double work, double enough,
                  Rng *rng, const Budget *budget, Plan *plan);
