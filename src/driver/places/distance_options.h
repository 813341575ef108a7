// What the user says of distances.
#pragma once

#include "axes_choice.h"
#include "geo/distances.h"

typedef enum { NO_UNIT, KILOMETRES, METRES, MILES, MINUTES, SECONDS } Unit;
typedef enum { UNSCALED, BY_DEVIATION, BY_RANGE } Scaling;

typedef struct {
    const char *columns, *path, *no_route; // each may be NULL
    Metric metric;
    Unit unit;
    Scaling scaling;
    Rounding rounding;
    bool is_squared;
    PairWeight pair_weight;
    bool confirms_gaps;     // --no-route has named the empty cell
    bool forbids_negatives; // the tool's own rule
    bool has_times;         // likewise: --unit may be one
    bool is_for_net;        // points keep their coordinates, be they degrees, and are not measured
} DistanceOptions;

// For add_input_options: those of the input, and those of a side file with points.
#define DISTANCE_ROLES                                                                             \
    "id,lat,lon,x,y,z," CELL_ROLES(                                                                \
        "") ",weight,from,to,distance,distances.id,distances.from,distances.to,distances.distance"
#define POINT_ROLES(side)                                                                          \
    side "id," side "lat," side "lon," side "x," side "y," side "z," CELL_ROLES(side) "," side     \
                                                                                      "weight"

// Also lets the input and its side files be GeoJSON.
void add_distance_options(Command *command, DistanceOptions *options, InputOptions *input);

double earth_radius(Unit unit);
// "km", "m" or "mi".
const char *unit_name(Unit unit);
// The same for distances that these options have made; empty if it is not known.
const char *distance_unit(const Distances *distances, const DistanceOptions *options);
// For coordinates of this kind. Refuses options that do not fit, or warns of them.
Metric settle_metric(const DistanceOptions *options, AxesKind kind);
