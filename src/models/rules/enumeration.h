// Tries every plan of a tiny problem, depth first. It is for models that have no sites, and no
// prover of their own.
#pragma once

#include "plan.h"

// A set of blocks is a word's bits.
enum { MOST_ENUMERATED = 64 };

bool can_enumerate(const RuledProblem *problem);
// Does at most about so much work, and may improve the plan. True if it has seen all: then the plan
// is the best, or none is valid.
bool enumerate_plans(const RuledProblem *problem, double work, const Budget *budget,
                     RuledPlan *best);
