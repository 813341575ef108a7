// How the local search treats diameters.
#pragma once

#include "models/cluster/search/working_plan.h"

// The first lowers the greatest diameter, and the second all of them, within the limit.
extern const Moves NARROWING_MOVES, COMPACTING_MOVES;
