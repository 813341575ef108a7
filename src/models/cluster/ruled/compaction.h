// Where most distances do not count in the objective, this breaks the ties.
#pragma once

#include "models/rules/plan.h"

// Gives each block to the nearest centre that can take it at no loss. The plan must be valid, and
// stays so.
void compact_plan(const RuledProblem *problem, RuledPlan *plan);
