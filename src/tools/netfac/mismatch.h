// Catches customers and a net that are not in the same coordinates.
#pragma once

#include "geo/frame.h"

// Refuses what cannot be meant, and warns of what is odd, or too wide for the projection.
void check_coordinates(const Frame *frame, const Point *customers, size_t count, const char *file,
                       const Roads *roads);
