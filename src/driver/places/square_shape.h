// Tells whether a table is a matrix, and which column belongs to which row.
#pragma once

#include "table/table.h"

typedef struct {
    size_t first_column;   // of the distances, which follow each other
    size_t id_column;      // NONE if the ids are not known by the columns' names
    size_t *row_of_column; // for each of those; NULL if the table is no matrix
} SquareShape;

// A table that is nearly a matrix is refused.
SquareShape find_square_shape(Table *table);
