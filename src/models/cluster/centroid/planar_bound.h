// A mean is a point of the plane, so no plan beats the best whose centres may stand anywhere: the
// capacitated multi-source Weber problem. Its Lagrangian bound is that of ../net/smoothed_dual.h,
// on a net that is the whole box around the rows.
#pragma once

#include "methods/budget.h"
#include "models/cluster/instance.h"

// Whether the rows lie on a line, a plane or a sphere, in a metric that the pricing knows, and are
// not too many.
bool has_planar_bound(const Instance *instance);
// From any grouping; NaN if there is none.
double planar_bound(const Instance *instance, Plan *plan, const Budget *budget);
