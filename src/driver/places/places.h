// Finds the distances in a table: its matrix, its pairs, or its coordinates.
#pragma once

#include "geo/distances.h"
#include "table/table.h"

// For add_input_options.
#define DISTANCE_ROLES "id,lat,lon,x,y,z,weight,from,to,distance"

typedef enum { NO_UNIT, KILOMETRES, METRES, MILES } Unit;

typedef struct {
    const char *columns;
    Metric metric;
    Unit unit;
    Rounding rounding;
    PairWeight pair_weight;
} DistanceOptions;

double earth_radius(Unit unit);
// "km", "m" or "mi".
const char *unit_name(Unit unit);
// The same for distances that these options have made; empty if it is not known.
const char *distance_unit(const Distances *distances, const DistanceOptions *options);
void add_distance_options(Command *command, DistanceOptions *options);

// A matrix's columns leave the table, and a long table becomes the list of its places. `by` is as
// for read_pairs. Columns with other roles must be taken before.
Distances read_distances(Table *table, const DistanceOptions *options, const char *by);
// For the rows of a table whose distances the caller has found. The matrix may be empty.
Distances given_distances(Table *table, const DistanceOptions *options, Matrix matrix);
// The rows of two tables as points in the same coordinates, which the first one decides. The second
// may be NULL.
void read_two_point_sets(Table *first, Table *second, const DistanceOptions *options,
                         Distances *from, Distances *to);
