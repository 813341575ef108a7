// Catches places and a net that are not in the same coordinates.
#pragma once

#include "geo/frame.h"

// Refuses what cannot be meant, and warns of what is odd. The noun is such as "customers".
void check_coordinates(const Frame *frame, const Point *places, size_t count, const char *file,
                       const char *noun, const Roads *roads);
