#include "positions.h"

#include "base/memory.h"

#include <math.h>

void position_of(const Places *places, const double *point, size_t stride, double *position)
{
    const bool is_place = places->distances.metric.kind == HAVERSINE;
    position[0] = is_place ? atan2(point[2 * stride], hypot(point[0], point[stride])) * (180 / M_PI)
                           : point[0];
    position[1] = is_place ? atan2(point[stride], point[0]) * (180 / M_PI) : point[stride];
    for (size_t axis = 0; places->scales && axis < 2; axis++)
        position[axis] *= places->scales[axis];
}

static size_t full_column(Table *table, const char *role)
{
    for (size_t c = 0; c < table->header.width; c++)
        if (plays_role(&table->header, c, role))
            return table_is_numeric(table, c) &&
                           table->columns[c].blanks + table->columns[c].words == 0
                       ? c
                       : NONE;
    return NONE;
}

bool has_degrees(Table *table, const Places *places)
{
    return places->axes.kind == DEGREES ||
           (full_column(table, "lat") != NONE && full_column(table, "lon") != NONE &&
            (full_column(table, "x") == NONE || !table->columns[full_column(table, "x")].was_read));
}

Positions read_positions(Table *table, const Places *places, bool is_in_degrees)
{
    const size_t first = full_column(table, is_in_degrees ? "lat" : "x"),
                 second = full_column(table, is_in_degrees ? "lon" : "y");
    const MetricKind kind = places->distances.metric.kind;
    const Points *points = &places->distances.points;
    const bool is_measured =
        kind && kind != COSINE &&
        (places->axes.kind == DEGREES ||
         (!is_in_degrees && (places->axes.kind == NAMED_AXES || points->dimensions == 2)));
    if (!is_measured && (first == NONE || second == NONE))
        return (Positions){0};
    const Positions positions = {NEW(double, table->rows), NEW(double, table->rows)};
    for (size_t row = 0; row < table->rows; row++) {
        double position[2] = {is_measured ? 0 : table_number(table, row, first),
                              is_measured ? 0 : table_number(table, row, second)};
        if (is_measured)
            position_of(places, points->coordinates + row, table->rows, position);
        positions.xs[row] = position[0];
        positions.ys[row] = position[1];
    }
    return positions;
}
