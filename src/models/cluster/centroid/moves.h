// How the local search treats groups around their means.
#pragma once

#include "models/cluster/search/working_plan.h"

extern const Moves CENTROID_MOVES;
