// The strategy for covering: a greedy selection, and then the bound, the searches and CBC in turns.
#pragma once

#include "base/rng.h"
#include "methods/bound.h"
#include "methods/budget.h"
#include "methods/linear/model.h"
#include "models/cluster/instance.h"

// It knows no capacities. The plan is a start, or none. Its objective, and the bound, are the
// demand that stays uncovered if k is stated, and else the fees, which are infinite if too little
// is covered.
Bound solve_cover(const Instance *instance, Rng *rng, const Budget *budget, Plan *best);
void write_cover_program(const Instance *instance, Model *program);
