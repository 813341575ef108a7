// Joins polygons into one, by dropping the edges that two of them share.
#pragma once

#include "geometry.h"

// Outer rings run anticlockwise, and each is followed by its holes. Where neighbours do not have
// the same corners, the edges between them stay.
Geometry dissolve(const Geometry *shapes, const size_t *chosen, size_t count);
