#include "grey.h"

static const uint64_t STRENGTH = 100000;

static uint64_t squared_way_round(size_t a, size_t b, size_t length)
{
    const uint64_t straight = MAX(a, b) - MIN(a, b), shorter = MIN(straight, length - straight);
    return shorter * shorter;
}

// Taillard (1995): 100000 over the squared distance. As in QAPLIB's files, a half rounds down.
void grey_distances(Grid grid, size_t cell, double *distances)
{
    for (size_t row = 0; row < grid.rows; row++)
        for (size_t column = 0; column < grid.columns; column++) {
            const uint64_t square = squared_way_round(cell / grid.columns, row, grid.rows) +
                                    squared_way_round(cell % grid.columns, column, grid.columns);
            const uint64_t repulsion = square ? (2 * STRENGTH + square - 1) / (2 * square) : 0;
            *distances++ = (double)repulsion;
        }
}
