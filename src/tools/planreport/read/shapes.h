// The polygons of a plan's rows.
#pragma once

#include "plan.h"

// From the column of the places, or else the first that has polygons around them.
void read_shapes(Plan *plan);
// In the arena.
Geometry district_of(const Plan *plan, const size_t *rows, size_t count);
