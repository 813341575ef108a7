#include "coordinates.h"

#include "base/memory.h"
#include "doubts.h"
#include "place_cells.h"
#include "table/number.h"

#include <math.h>

static double read_angle(const Table *table, size_t row, size_t column, AngleAxis axis,
                         const char **complaint)
{
    const double number = table_try_number(table, row, column, complaint);
    if (!isnan(number))
        return number;
    Scratch scratch;
    const Text text = table_text(table, row, column, &scratch);
    Angle angle;
    if (number_form(text) != NOT_A_NUMBER || !angle_parse(text, &angle))
        return NAN;
    if (angle.axis && angle.axis != axis)
        refuse_cell(table, row, column,
                    axis == LATITUDE ? "is no latitude; are latitude and longitude swapped?"
                                     : "is no longitude; are latitude and longitude swapped?");
    *complaint = NULL;
    return angle.degrees;
}

static void read_columns(Table *table, const Axes *axes, Misses *misses, double *values)
{
    for (size_t a = 0; a < axes->count; a++) {
        const size_t column = axes->columns[a];
        for (size_t row = 0; row < table->rows; row++) {
            const char *complaint = NULL;
            *values++ =
                axes->kind == DEGREES
                    ? read_angle(table, row, column, a == 0 ? LATITUDE : LONGITUDE, &complaint)
                    : table_try_number(table, row, column, &complaint);
            if (complaint && misses)
                miss_cell(misses, row, column, complaint);
        }
        table_mark_read(table, column);
    }
}

Points read_coordinates(Table *table, Axes *axes, const AxesOptions *options, Misses *misses)
{
    const Points points = {table->rows, axes->count, NEW(double, axes->count * table->rows)};
    if (is_in_one_cell(axes))
        read_place_cells(table, axes, options, misses, points.coordinates);
    else
        read_columns(table, axes, misses, points.coordinates);
    if (axes->kind == DEGREES)
        check_degrees(table, axes, &points);
    return points;
}

// Stand-ins that widen no box and break no rule.
static void move_left_out(const Table *table, const Points *points)
{
    const size_t kept = first_kept_row(table);
    for (size_t row = 0; row < table->rows; row++)
        for (size_t a = 0; is_left_out(table, row) && a < points->dimensions; a++)
            points->coordinates[a * table->rows + row] =
                points->coordinates[a * table->rows + kept];
}

Points needed_coordinates(Table *table, Axes *axes, const AxesOptions *options)
{
    // The mean of some places on a map is nobody's place.
    const bool fills = table->header.options->missing == FILL_MISSING && axes->kind != DEGREES &&
                       !is_in_one_cell(axes);
    Misses misses = {.table = table};
    const Points points = read_coordinates(table, axes, options, fills ? NULL : &misses);
    refuse_misses(&misses);
    for (size_t a = 0; fills && a < axes->count; a++)
        fill_with_mean(table, axes->columns[a], points.coordinates + a * table->rows);
    if (axes->kind != PLAIN_AXES)
        doubt_places(table, axes, options, &points);
    move_left_out(table, &points);
    return points;
}
