#include "coordinates.h"

#include "base/memory.h"
#include "base/message.h"
#include "table/numeric.h"

#include <math.h>

// NULL for a plain axis.
static const char *role_of(AxesKind kind, size_t axis)
{
    if (kind == DEGREES)
        return axis == 0 ? "lat" : "lon";
    return kind == PLAIN_AXES ? NULL : axis == 0 ? "x" : axis == 1 ? "y" : "z";
}

static Axes axes_by_roles(Header *header, AxesKind kind, size_t count)
{
    Axes axes = {kind, NEW(size_t, count), count};
    for (size_t a = 0; a < count; a++)
        axes.columns[a] = required_column(header, role_of(kind, a));
    return axes;
}

static Axes listed_axes(Header *header, const char *list, MetricKind metric)
{
    Axes axes = {PLAIN_AXES, NULL, 0};
    axes.columns = named_columns(header, list, "--columns", &axes.count);
    if (metric == HAVERSINE && axes.count != 2)
        die("--metric haversine needs two --columns, latitude and longitude");
    if (axes.count != 2)
        return axes;
    const size_t a = axes.columns[0], b = axes.columns[1];
    const bool lon_first =
        (plays_role(header, a, "lon") && plays_role(header, b, "lat")) ||
        (metric == HAVERSINE && plays_role(header, a, "x") && plays_role(header, b, "y"));
    if (lon_first || metric == HAVERSINE ||
        (plays_role(header, a, "lat") && plays_role(header, b, "lon")))
        axes.kind = DEGREES;
    axes.columns[0] = lon_first ? b : a;
    axes.columns[1] = lon_first ? a : b;
    return axes;
}

static Axes numeric_axes(Table *table)
{
    Header *header = &table->header;
    Axes axes = {PLAIN_AXES, NULL, 0};
    for (size_t c = 0; c < header->width; c++)
        header->taken[c] = header->taken[c] || plays_role(header, c, "weight");
    axes.columns = numeric_columns(table, "coordinate", &axes.count);
    return axes;
}

Axes find_axes(Table *table, const char *list, MetricKind metric)
{
    Header *header = &table->header;
    if (list)
        return listed_axes(header, list, metric);
    const bool has_plane = has_role(header, "x") && has_role(header, "y");
    const bool has_lat = has_role(header, "lat"), has_lon = has_role(header, "lon");
    // Half a place is a misspelt name, and "every numeric column" would hide that.
    const bool wants_degrees = (has_lat && has_lon) || (has_lat && !has_plane) ||
                               assigned_name(header, "lon") || assigned_name(header, "lat");
    const bool wants_plane = assigned_name(header, "x") || assigned_name(header, "y");
    if (metric == HAVERSINE || (wants_degrees && !wants_plane && (has_lat || has_lon)))
        return axes_by_roles(header, DEGREES, 2);
    if (has_plane || (wants_plane && (has_role(header, "x") || has_role(header, "y"))))
        return axes_by_roles(header, NAMED_AXES, has_role(header, "z") ? 3 : 2);
    return numeric_axes(table);
}

Axes matching_axes(Table *table, const Table *model, const Axes *model_axes)
{
    Header *header = &table->header;
    Axes axes = {model_axes->kind, NEW(size_t, model_axes->count), model_axes->count};
    for (size_t a = 0; a < axes.count; a++) {
        const Text name = text_of(model->header.names[model_axes->columns[a]]);
        const char *role = role_of(axes.kind, a);
        axes.columns[a] = role && (has_role(header, role) || find_column(header, name) == NONE)
                              ? required_column(header, role)
                              : named_column(header, name, "coordinates");
    }
    return axes;
}

// Hardly anyone plans beyond these latitudes, where swapped places in the Americas and India lie.
static void doubt_latitudes(const Table *table, const Axes *axes)
{
    static const double SOUTHMOST = -57, NORTHMOST = 72;
    size_t polar = 0;
    for (size_t row = 0; row < table->rows; row++) {
        const double latitude = table_number(table, row, axes->columns[0]),
                     longitude = table_number(table, row, axes->columns[1]);
        if (longitude < SOUTHMOST || longitude > NORTHMOST)
            return;
        polar += latitude < SOUTHMOST || latitude > NORTHMOST;
    }
    if (2 * polar > table->rows)
        warn("%s: most places are near a pole; are latitude and longitude swapped?",
             table->header.file);
}

void check_degrees(const Table *table, const Axes *axes)
{
    for (size_t row = 0; row < table->rows; row++) {
        const double latitude = fabs(table_number(table, row, axes->columns[0])),
                     longitude = fabs(table_number(table, row, axes->columns[1]));
        if (latitude > 90)
            refuse_cell(table, row, axes->columns[0],
                        latitude <= 180 && longitude <= 90
                            ? "is no latitude; are latitude and longitude swapped?"
                            : "is no latitude, which lies from -90 to 90");
        if (longitude > 360)
            refuse_cell(table, row, axes->columns[1],
                        "is no longitude, which lies from -360 to 360");
    }
    doubt_latitudes(table, axes);
}

static Points read_places(Table *table, const Axes *axes)
{
    Points points = {table->rows, 3, NEW(double, 3 * table->rows)};
    double *latitudes = table_numbers(table, axes->columns[0]);
    double *longitudes = table_numbers(table, axes->columns[1]);
    check_degrees(table, axes);
    for (size_t row = 0; row < table->rows; row++)
        set_place(&points, row, latitudes[row], longitudes[row]);
    free(latitudes);
    free(longitudes);
    return points;
}

Points read_points(Table *table, const Axes *axes, MetricKind metric)
{
    if (metric == HAVERSINE)
        return read_places(table, axes);
    Points points = {table->rows, axes->count, NEW(double, axes->count * table->rows)};
    for (size_t a = 0; a < axes->count; a++) {
        double *values = table_numbers(table, axes->columns[a]);
        COPY(points.coordinates + a * table->rows, values, table->rows);
        free(values);
    }
    for (size_t row = 0; metric == COSINE && row < table->rows; row++)
        if (!normalize_point(&points, row))
            die("%s:%zu: the coordinates are all zero, and so have no direction for --metric "
                "cosine",
                table->header.file, table->lines[row]);
    return points;
}
