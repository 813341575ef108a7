// Finds the distances among a table's rows: in a side file, its matrix, its pairs, or its
// coordinates.
#pragma once

#include "axes.h"
#include "distance_options.h"
#include "table/header.h"
#include "table/table.h"

typedef struct {
    Distances distances;
    Axes axes;      // the columns of the coordinates, if there are any
    double *scales; // by which each was divided; NULL if none was
} Places;

// A matrix's columns leave the table, and a long table becomes the list of its places. `by` is as
// for read_pairs. Columns with other roles must be taken before.
Places read_places(Table *table, const DistanceOptions *options, const char *by);
// For the rows of a table whose distances the caller has found. The matrix may be empty.
Places given_places(Table *table, const DistanceOptions *options, Matrix matrix);
// The rows of two tables as points in the same coordinates, which the first one decides. The second
// may be NULL.
void read_two_point_sets(Table *first, Table *second, const DistanceOptions *options, Places *from,
                         Places *to);
// Takes the rows that --missing skips out of both, with a warning.
void drop_left_out_places(Table *table, Places *places);
void places_free(Places *places);
