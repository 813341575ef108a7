// Makes plans of blocks from groupings that come from elsewhere.
#pragma once

#include "base/rng.h"
#include "plan.h"

// The plan has a centre for each group that needs one, and its pinned blocks in place. It may break
// other rules.
RuledPlan adopt_seed(const RuledProblem *problem, const Seed *seed, Rng *rng);

// For a proof's answer: each block's centre, or NONE if it stays out. The groups get the best
// places in the lists of limits. No plan if they are more than k.
RuledPlan adopt_centers(const RuledProblem *problem, const size_t *center_of);
