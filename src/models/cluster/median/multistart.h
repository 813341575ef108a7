// New plans from the bound's duals, which see the whole map at once, and so spread the centres
// better than regions can. The best plan takes what is better in each.
#pragma once

#include "tree.h"

// Whether the problem is small enough.
bool can_dive(const Instance *instance);
// One start, for about so much work.
void restart_from_duals(Proof *proof, double work, Rng *rng, const Budget *budget);
// Starts on all cores, for as long as another may end in time. The budget must be timed.
void restart_until(Proof *proof, double work, Rng *rng, const Budget *budget);
