// Turns the bound's prices into a plan: opens the centres that the relaxed plans agree on, adjusts
// the prices, and repeats.
#pragma once

#include "ascent.h"
#include "rng.h"

// Each round takes so many steps. Returns the centres with the rows nearest to them, valued, which
// may not fit; or no plan.
Plan plunge(Ascent *ascent, const Node *root, size_t steps, Rng *rng);
