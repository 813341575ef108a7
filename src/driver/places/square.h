// Reads a table that has a column for each of its rows.
#pragma once

#include "distance_options.h"
#include "geo/distances.h"
#include "table/table.h"

// If the table is a matrix, this takes the distance columns out of it. If not, the matrix has no
// values. A table that is nearly a matrix is refused.
Matrix take_square_matrix(Table *table, const DistanceOptions *options);
