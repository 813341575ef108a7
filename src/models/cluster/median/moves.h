// How the local search treats each model.
#pragma once

#include "models/cluster/search/working_plan.h"

extern const Shape MEDIAN_SHAPE, CENTROID_SHAPE;
// The first lowers the greatest diameter, and the second all of them, within the limit.
extern const Shape NARROW_SHAPE, COMPACT_SHAPE;
