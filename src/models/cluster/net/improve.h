// The two ways to a better plan. Both take one that fits, and about so much work.
#pragma once

#include "base/rng.h"
#include "methods/budget.h"
#include "models/cluster/instance.h"

// Searches around the plan, and stops early if the objective is at most `enough`.
void improve_plan(const Instance *instance, double work, double enough, Rng *rng,
                  const Budget *budget, Plan *best);
// Makes a new plan from duals, and keeps the better.
void restart_by_diving(const Instance *instance, double work, Rng *rng, const Budget *budget,
                       Plan *best);
