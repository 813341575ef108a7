// Reads distances that another program has measured, with its ways to say that there is no route.
#pragma once

#include "distance_options.h"

typedef struct {
    size_t line;
    const char *column;
} CellName;

// What is odd in one file's distances. It starts with `given_cells`.
typedef struct {
    const Table *table;
    const DistanceOptions *options;
    double no_route; // NaN unless that is a number
    size_t gaps, negatives;
    CellName first_gap;
    double negative;
    bool negatives_differ;
} GivenCells;

GivenCells given_cells(const Table *table, const DistanceOptions *options);
// A run of a row's cells. The value of --no-route becomes infinity, and an empty cell NaN. True if
// there is none of the latter.
bool read_given(const GivenCells *cells, size_t row, size_t first_column, size_t count,
                double *values);
// Notes a value that is NaN or negative, or refuses it. The first becomes infinity.
double settle_given(GivenCells *cells, double value, CellName name);
// Both, for one cell.
double given_distance(GivenCells *cells, size_t row, size_t column);
// While the table still has its columns.
void warn_of_given(const GivenCells *cells);
