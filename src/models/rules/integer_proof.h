// Proofs by CBC on the integer program, for problems that are beyond our own trees.
#pragma once

#include "plan.h"

bool suits_integer_proof(const RuledProblem *problem);

// Looks for a valid plan that costs less and leaves out no more, and bounds those.
void prove_cost(const RuledProblem *problem, double most_nodes, const Budget *budget,
                RuledPlan *best, Bound *bound);
// Looks for a valid plan that leaves out less. True if there is none but the one that it leaves.
bool prove_least_out(const RuledProblem *problem, double most_nodes, const Budget *budget,
                     RuledPlan *best);
