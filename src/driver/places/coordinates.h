// Reads the coordinates in a table's rows, in whatever form they are written.
#pragma once

#include "axes.h"
#include "axes_choice.h"
#include "geo/metric.h"
#include "table/missing.h"

// Latitudes come first, and a value that is missing or unreadable is NaN. Settles open axes, with a
// warning if that is a guess. `misses` gets the cells, unless it is NULL.
Points read_coordinates(Table *table, Axes *axes, const AxesOptions *options, Misses *misses);
// The same under the rules of --missing. A row that is left out stands at another's place.
Points needed_coordinates(Table *table, Axes *axes, const AxesOptions *options);
