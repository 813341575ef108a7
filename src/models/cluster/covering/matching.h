// Seeks a fixed number of centres that cover all rows, where each has room for only so many. It is
// the search of weighting.h, with a matching in place of plain coverage: the rows that are left
// over are always the lightest that can be, and gain weight.
#pragma once

#include "weighting.h"

// As walk_to_cover. The coverage must have all rows, and `rooms` each centre's number of them. If
// centres are rows, they have the rows' numbers, and each takes itself. On success, each row's
// place among the walker's centres is in `place_of`.
bool walk_to_matching(Walker *walker, const Coverage *coverage, const size_t *rooms, bool are_rows,
                      size_t *place_of, double *work, const Budget *budget);
