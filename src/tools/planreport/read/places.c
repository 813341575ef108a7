#include "places.h"

#include "base/message.h"
#include "cells.h"
#include "driver/places/coordinates.h"
#include "objective.h"
#include "sites.h"
#include "tools/planreport/arena.h"
#include "tools/planreport/words.h"

// The solver may have had -c or --columns. Its facilities show which column is which, as they stand
// amid their customers.
static size_t column_nearest_to(Table *table, const char *center)
{
    const double *centers = numbers_of(table, column_named(table, center));
    size_t nearest = NONE;
    double least = INFINITY;
    for (size_t c = 0; centers && c < table->header.width; c++) {
        if (table->header.taken[c] || !holds_numbers(table, c, false))
            continue;
        double sum = 0;
        for (size_t row = 0; row < table->rows; row++)
            sum += isnan(centers[row]) ? 0 : fabs(table_number(table, row, c) - centers[row]);
        nearest = sum < least ? c : nearest;
        least = fmin(least, sum);
    }
    if (nearest != NONE)
        table->header.taken[nearest] = true;
    return nearest;
}

static bool find_pair(Table *table, const char *first, const char *second, size_t *columns)
{
    columns[0] = numeric_role(table, first);
    columns[1] = numeric_role(table, second);
    return columns[0] != NONE && columns[1] != NONE;
}

// Those that go by other names, or stand in one cell.
static Axes other_axes(const Candidates *candidates, bool wants_plane)
{
    for (size_t c = 0; c < candidates->count; c++)
        if (!wants_plane || candidates->items[c].kind != DEGREES) {
            Axes axes = candidates->items[c];
            axes.columns = keep(CLONE(axes.columns, 2));
            axes.count = 2;
            return axes;
        }
    return (Axes){0};
}

static bool states_places(const Header *header, const char *columns)
{
    return columns || names_place_cells(header);
}

static Axes plan_axes(const Plan *plan, const AxesOptions *options, const Candidates *candidates)
{
    Table *table = plan->table;
    const Header *header = &table->header;
    if (states_places(header, options->columns)) {
        const Axes axes = stated_axes(table, &(AxesOptions){.columns = options->columns});
        if (axes.count != 2)
            die("--columns: a map needs two, such as X,Y, or one with geometries");
        keep(axes.columns);
        return axes;
    }
    Axes axes = {.kind = DEGREES, .columns = KEPT(size_t, 2), .count = 2};
    const bool centers_have_degrees = column_named(table, "center_lat") != NONE;
    const bool wants_plane =
        assigned_name(header, "x") || (plan->kind == FACILITIES && !centers_have_degrees);
    const Axes others = other_axes(candidates, wants_plane);
    if (!wants_plane && find_pair(table, "lat", "lon", axes.columns))
        return axes;
    axes.kind = options->metric == HAVERSINE ? DEGREES : NAMED_AXES;
    const bool is_plane = axes.kind == NAMED_AXES;
    if (find_pair(table, is_plane ? "x" : "y", is_plane ? "y" : "x", axes.columns) &&
        (is_plane || others.kind != DEGREES))
        return axes;
    if (others.count > 0)
        return others;
    for (size_t a = 0; a < 2 && plan->kind == FACILITIES; a++)
        if (axes.columns[a] == NONE)
            axes.columns[a] =
                column_nearest_to(table, (a == 0) == is_plane ? "center_x" : "center_y");
    axes.count = axes.columns[0] != NONE && axes.columns[1] != NONE ? 2 : 0;
    return axes;
}

// What the solver's tables show of its coordinates.
static MetricKind known_metric(const Plan *plan)
{
    if (plan->kind == FACILITIES)
        return column_named(plan->table, "center_lat") != NONE ? HAVERSINE : EUCLIDEAN;
    return named_unit(plan->summary) ? HAVERSINE : NO_METRIC;
}

static const Point *read_points(Table *table, Axes *axes, const AxesOptions *options)
{
    const Points points = read_coordinates(table, axes, options, NULL);
    Point *places = KEPT(Point, table->rows);
    for (size_t row = 0; row < table->rows; row++) {
        const Point point = point_among(&points, row);
        places[row] = isnan(point.x + point.y) ? (Point){NAN, NAN}
                      : axes->kind == DEGREES  ? (Point){point.y, point.x}
                                               : point;
    }
    free(points.coordinates);
    return places;
}

// NULL unless every row with a group has one.
static const Point *places_in(Plan *plan, Axes *axes, const AxesOptions *options)
{
    Table *table = plan->table;
    const Point *places = read_points(table, axes, options);
    size_t placed = 0;
    for (size_t row = 0; row < table->rows; row++) {
        if (isnan(places[row].x) && !table_is_blank(table, row, plan->group_column))
            return NULL;
        placed += isnan(places[row].x) ? 0 : 1;
    }
    table->header.taken[axes->columns[0]] = table->header.taken[axes->columns[1]] = true;
    plan->axes = *axes;
    plan->is_in_degrees = axes->kind == DEGREES;
    return placed > 0 ? places : NULL;
}

void read_map_places(Plan *plan, const char *columns)
{
    const AxesOptions options = {columns, known_metric(plan), true};
    Candidates candidates = find_candidates(plan->table);
    Axes axes = plan_axes(plan, &options, &candidates);
    if (axes.count > 0 && !states_places(&plan->table->header, columns) &&
        !assigned_name(&plan->table->header, axes.kind == DEGREES ? "lat" : "x"))
        warn_of_rival(plan->table, &axes, &candidates, options.metric ? axes.kind : OPEN_AXES);
    candidates_free(&candidates);
    plan->places = axes.count > 0 ? places_in(plan, &axes, &options) : NULL;
    if (plan->places)
        return;
    const Header *header = &plan->table->header;
    const bool seems_meant = axes.count > 0 || (has_role(header, "x") && has_role(header, "y")) ||
                             (has_role(header, "lat") && has_role(header, "lon"));
    (seems_meant ? warn : inform)(
        "there is no map without coordinates in every row; name them with -c or --columns");
}

const Point *read_side_places(const Plan *plan, Table *side)
{
    if (!plan->places ||
        !(has_candidates(side) || has_columns_of(&side->header, plan->table, &plan->axes) ||
          names_place_cells(&side->header) || has_role(&side->header, "lat") ||
          has_role(&side->header, "x")))
        return NULL;
    Axes axes = matching_axes(side, plan->table, &plan->axes);
    keep(axes.columns);
    const MetricKind metric = plan->is_in_degrees ? HAVERSINE : EUCLIDEAN;
    const Point *places = read_points(side, &axes, &(AxesOptions){NULL, metric, true});
    if ((axes.kind == DEGREES) != plan->is_in_degrees)
        die("%s: the places are in other coordinates than the plan's", side->header.file);
    return places;
}

void add_roads(Plan *plan, const Roads *roads)
{
    Box places = EMPTY_BOX;
    for (size_t row = 0; plan->places && row < plan->table->rows; row++)
        places = isnan(plan->places[row].x) ? places : box_with(places, plan->places[row]);
    const Box net = box_of_roads(roads);
    const Point gap = gap_between(places, net), size = minus(net.high, net.low);
    const bool is_near =
        plan->is_in_degrees
            ? net.low.y >= -90 && net.high.y <= 90 && gap.y <= 1 + size.x + size.y
            : gap.x + gap.y <=
                  10 * (size.x + size.y + length_of(minus(places.high, places.low), MANHATTAN));
    if (plan->places && is_near)
        plan->roads = roads;
    else
        warn("%s: the net is not drawn, as %s", roads->file,
             plan->places ? "it is far from the plan's rows; are both in the same coordinates?"
                          : "the plan has no map");
}

size_t median_of(const Plan *plan, const Group *group)
{
    if (plan->kind != TERRITORIES || group->is_of_start)
        return NONE;
    const char *center = cell_name(plan->table, *group->rows, trait_column(plan));
    for (const size_t *row = group->rows; row < group->rows + group->count; row++)
        if (plan->costs[*row] == 0 &&
            strcmp(center, plan->id_column == NONE
                               ? row_name(plan, *row)
                               : cell_name(plan->table, *row, plan->id_column)) == 0)
            return *row;
    return NONE;
}

bool find_center(const Plan *plan, const Group *group, Point *center)
{
    const size_t median = median_of(plan, group), site = site_of(plan, group);
    const char *x = plan->is_in_degrees ? "center_lon" : "center_x",
               *y = plan->is_in_degrees ? "center_lat" : "center_y";
    if (site != NONE && plan->sites.places)
        *center = plan->sites.places[site];
    else if (group->is_of_start)
        return false;
    else if (median != NONE)
        *center = plan->places[median];
    else if (plan->kind == FACILITIES)
        *center = (Point){trait_of(plan, group, x), trait_of(plan, group, y)};
    else
        *center = (Point){number_in(plan->groups, group->line, x),
                          number_in(plan->groups, group->line, y)};
    return isfinite(center->x) && isfinite(center->y);
}
