// The pieces that each problem is to deliver in all.
#pragma once

#include "models/lots/space.h"
#include "table/table.h"

// Within so many percent of this number of pieces.
Range total_around(double pieces, double percent);
// For each row of the input, from the file of --totals. The percentage is NaN if there is none.
Range *read_totals(const char *path, Table *input, const char *by, double percent);
