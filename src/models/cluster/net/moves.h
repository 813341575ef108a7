// Groups around spots on the net, for the local search. A group's costs are those at its spot,
// which moves to the best for its members whenever they change.
#pragma once

#include "models/cluster/search/working_plan.h"

extern const Moves NET_MOVES;
