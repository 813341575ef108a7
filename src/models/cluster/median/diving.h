// A diving heuristic, which turns the bound's duals into a plan: opens the centres that the relaxed
// plans agree on, adjusts the duals, and repeats.
#pragma once

#include "base/rng.h"
#include "dual_ascent.h"

// The node's open centres with the rows nearest to them, valued, which may not fit; or no plan.
Plan plan_of_node(const Network *network, const Node *node);
// Each round takes so many steps. Returns the same for the node at which it ends.
Plan dive_for_centers(Ascent *ascent, const Node *root, size_t steps, Rng *rng);
