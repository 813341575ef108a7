// How the local search treats groups around rows or sites.
#pragma once

#include "models/cluster/search/working_plan.h"

extern const Moves MEDIAN_MOVES;
