// Decides which columns are the coordinates, and warns where that is a guess.
#pragma once

#include "axes.h"
#include "geo/metric.h"

// What the user says of them.
typedef struct {
    const char *columns;   // or NULL
    MetricKind metric;     // NO_METRIC if none is given
    bool has_no_haversine; // the tool's --metric does not tell degrees from flat coordinates
} AxesOptions;

// The roles of a column that holds a whole place, for add_input_options.
#define CELL_ROLES(side) side "latlon," side "lonlat," side "xy"

// Whether -c gives one of those.
bool names_place_cells(const Header *header);
// Those that --columns or -c name. No axes if they name none.
Axes stated_axes(Table *table, const AxesOptions *options);
// Warns of the first candidate that may be of this kind, and has other places. OPEN_AXES is any
// kind.
void warn_of_rival(const Table *table, const Axes *chosen, const Candidates *candidates,
                   AxesKind wanted);
// Those, or else the likeliest, or else every numeric column.
Axes find_axes(Table *table, const AxesOptions *options);
// Whether a side file plainly has these axes of the main one, by their names or roles.
bool has_columns_of(const Header *header, const Table *model, const Axes *model_axes);
// The columns of a side file that answer to these of the main one.
Axes matching_axes(Table *table, const Table *model, const Axes *model_axes);
