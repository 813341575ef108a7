// The outline of a set of points.
#pragma once

#include "geo/plane.h"

// The indices of the convex hull's corners, anticlockwise if y runs up, in the arena. Points on one
// line give its two ends.
const size_t *convex_hull(const Point *points, size_t count, size_t *corners);
