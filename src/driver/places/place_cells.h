// Reads a column in which each cell is a whole place: a geometry, or a pair of coordinates.
#pragma once

#include "axes.h"
#include "axes_choice.h"
#include "table/missing.h"

// As read_coordinates does, into two runs of values.
void read_place_cells(const Table *table, Axes *axes, const AxesOptions *options, Misses *misses,
                      double *values);
// Whether the first rows have the same two numbers in both, in either order.
bool seem_same_places(const Table *table, const Axes *first, const Axes *second);
