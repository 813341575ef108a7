// Turns limits, balances, categories and rows that must be apart into resources.
#pragma once

#include "problem.h"

// The problem has its blocks, and their costs of staying out.
void make_resources(RuledProblem *problem);
