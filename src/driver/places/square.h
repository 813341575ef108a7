// Reads a table whose last columns are named after its rows.
#pragma once

#include "geo/distances.h"
#include "table/table.h"

// If the table is a matrix, this takes the distance columns out of it. If not, the matrix has no
// values. A table that is nearly a matrix is refused.
Matrix take_square_matrix(Table *table);
