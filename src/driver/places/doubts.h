// Tells of coordinates that cannot be right, or are unlikely to be.
#pragma once

#include "axes.h"
#include "axes_choice.h"

// Refuses a latitude or longitude that there is not, and warns if they seem swapped.
void check_degrees(const Table *table, const Axes *axes, const Points *points);
// Warns of rows at 0,0 that are far from all others, and of x and y that look like degrees.
void doubt_places(const Table *table, const Axes *axes, const AxesOptions *options,
                  const Points *points);
