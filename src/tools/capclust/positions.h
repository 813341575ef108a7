// The coordinates that are written for centres.
#pragma once

#include "driver/places/places.h"
#include "geo/distances.h"
#include "table/table.h"

// Where things lie on a map; both NULL if that is not known.
typedef struct {
    double *xs, *ys; // or latitudes and longitudes
} Positions;

// Whether a map of the table should have latitudes and longitudes.
bool has_degrees(Table *table, const Places *places);
// From the points that are measured, if they are flat or on the Earth; else from columns beside
// them.
Positions read_positions(Table *table, const Places *places, bool is_in_degrees);
// The first two coordinates, or the degrees, of a point whose axes are so far apart.
void position_of(const Places *places, const double *point, size_t stride, double *position);
