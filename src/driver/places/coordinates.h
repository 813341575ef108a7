// Decides which columns are coordinates, and reads them as points.
#pragma once

#include "geo/metric.h"
#include "table/table.h"

typedef enum { PLAIN_AXES, NAMED_AXES, DEGREES } AxesKind;

typedef struct {
    AxesKind kind;   // named are x, y and z
    size_t *columns; // latitude first
    size_t count;
} Axes;

// The list of columns may be NULL, and the metric not yet known.
Axes find_axes(Table *table, const char *list, MetricKind metric);
// The columns of a side file that answer to these of the main one.
Axes matching_axes(Table *table, const Table *model, const Axes *model_axes);
// Refuses a latitude or longitude that there is not, and warns if they seem swapped.
void check_degrees(const Table *table, const Axes *axes);
Points read_points(Table *table, const Axes *axes, MetricKind metric);
