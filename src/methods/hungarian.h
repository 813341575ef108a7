// The linear assignment problem, by shortest augmenting paths (Kuhn, 1955; Jonker and Volgenant,
// 1987), in O(rows^2 columns).
#pragma once

#include "base/base.h"

// A column of its own for each row, at the least sum of these costs, which come row by row and are
// finite. There are no more rows than columns.
size_t *cheapest_matching(const double *costs, size_t rows, size_t columns);
