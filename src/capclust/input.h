// The rows, their demands and the sites, as the files give them.
#pragma once

#include "cluster/demands.h"
#include "cluster/problem.h"
#include "dictionary.h"
#include "geometry.h"

// Where things lie on a map; both NULL if that is not known.
typedef struct {
    double *xs, *ys; // or latitudes and longitudes
} Positions;

typedef struct {

    Distances places;
    Demands demands;
    Positions positions;
    bool is_in_degrees;

    Dictionary site_ids;
    Distances site_places;
    size_t *site_axes;
    double *site_capacities, *site_fees;
    bool has_site_capacities;
    Positions site_positions;
} Input;

// `sites_path` and `by` may be NULL. Distance columns leave the table.
Input read_input(Table *table, const char *sites_path, const DistanceOptions *options,
                 const char *by);
void input_free(Input *input);
// The first two coordinates, or the degrees, of a point whose axes are so far apart.
void position_of(const Metric *metric, const double *point, size_t stride, double *position);
