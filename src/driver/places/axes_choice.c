#include "axes_choice.h"

#include "base/memory.h"
#include "base/message.h"
#include "place_cells.h"
#include "table/numeric.h"

// NULL for a plain axis.
static const char *role_of(AxesKind kind, size_t axis)
{
    if (kind == DEGREES)
        return axis == 0 ? "lat" : "lon";
    return kind == PLAIN_AXES ? NULL : axis == 0 ? "x" : axis == 1 ? "y" : "z";
}

static Axes axes_by_roles(Header *header, AxesKind kind)
{
    const size_t count = kind == NAMED_AXES && has_role(header, "z") ? 3 : 2;
    Axes axes = {.kind = kind, .columns = NEW(size_t, count), .count = count};
    for (size_t a = 0; a < count; a++)
        axes.columns[a] = required_column(header, role_of(kind, a));
    return axes;
}

static Axes listed_axes(Table *table, const char *list, MetricKind metric)
{
    Header *header = &table->header;
    Axes axes = {0};
    axes.columns = named_columns(header, list, "--columns", &axes.count);
    const Axes places = axes.count == 1 ? axes_in_cells(table, *axes.columns) : (Axes){0};
    if (places.count > 0) {
        free(axes.columns);
        return places;
    }
    if (metric == HAVERSINE && axes.count != 2)
        die("--metric haversine needs two --columns, latitude and longitude");
    if (axes.count != 2)
        return axes;
    const size_t a = axes.columns[0], b = axes.columns[1];
    const bool lon_first =
        are_lat_and_lon(table, b, a) ||
        (metric == HAVERSINE && plays_role(header, a, "x") && plays_role(header, b, "y"));
    if (lon_first || metric == HAVERSINE || are_lat_and_lon(table, a, b))
        axes.kind = DEGREES;
    axes.columns[0] = lon_first ? b : a;
    axes.columns[1] = lon_first ? a : b;
    return axes;
}

static const struct {
    const char *role;
    AxesKind kind;
    AngleAxis first;
} CELLS[] = {
    {"latlon", DEGREES, LATITUDE}, {"lonlat", DEGREES, LONGITUDE}, {"xy", NAMED_AXES, LONGITUDE}};

static bool is_given(const Header *header, const char *role)
{
    return assigned_name(header, role) && has_role(header, role);
}

bool names_place_cells(const Header *header)
{
    for (size_t c = 0; c < LENGTH(CELLS); c++)
        if (is_given(header, CELLS[c].role))
            return true;
    return false;
}

static Axes assigned_cell(Header *header)
{
    Axes axes = {0};
    for (size_t c = 0; c < LENGTH(CELLS); c++) {
        if (!is_given(header, CELLS[c].role))
            continue;
        if (axes.count > 0)
            die("-c: give only one of latlon, lonlat and xy");
        const size_t column = required_column(header, CELLS[c].role);
        axes = two_axes(CELLS[c].kind, column, column);
        axes.first_in_cell = CELLS[c].first;
    }
    return axes;
}

static Axes assigned_axes(Header *header, MetricKind metric)
{
    const bool names_plane = is_given(header, "x") || is_given(header, "y"),
               names_degrees = is_given(header, "lat") || is_given(header, "lon");
    const Axes cell = assigned_cell(header);
    if (cell.count > 0 && (names_plane || names_degrees))
        die("-c: give the places either as one column or as two");
    if (names_plane && (metric != HAVERSINE || !has_role(header, "lat")))
        return axes_by_roles(header, NAMED_AXES);
    return names_degrees ? axes_by_roles(header, DEGREES) : cell;
}

// With --metric haversine, x and y are longitude and latitude.
static Axes for_metric(Axes axes, MetricKind metric)
{
    if (metric != HAVERSINE || axes.kind != NAMED_AXES)
        return axes;
    const size_t x = axes.columns[0];
    axes.columns[0] = axes.columns[1];
    axes.columns[1] = x;
    return (Axes){DEGREES, axes.columns, 2, LONGITUDE, 0};
}

Axes stated_axes(Table *table, const AxesOptions *options)
{
    return for_metric(options->columns ? listed_axes(table, options->columns, options->metric)
                                       : assigned_axes(&table->header, options->metric),
                      options->metric);
}

static const char *list_axes(const Header *header, const Axes *axes, Buffer *list)
{
    return list_columns(header, axes->columns, is_in_one_cell(axes) ? 1 : axes->count, list);
}

static bool may_be(const Axes *axes, AxesKind wanted)
{
    return wanted == OPEN_AXES || axes->kind == wanted || axes->kind == OPEN_AXES;
}

void warn_of_rival(const Table *table, const Axes *chosen, const Candidates *candidates,
                   AxesKind wanted)
{
    const Header *header = &table->header;
    for (size_t c = 0; c < candidates->count; c++) {
        const Axes *rival = &candidates->items[c];
        if (!may_be(rival, wanted) || *rival->columns == *chosen->columns ||
            seem_same_places(table, chosen, rival))
            continue;
        Buffer lists[2] = {0};
        warn("%s: the places are taken from %s, and not from %s; choose with %s%s%s", header->file,
             list_axes(header, chosen, lists), list_axes(header, rival, lists + 1),
             *header->side ? "-c " : "--columns", header->side, *header->side ? "ROLE=NAME" : "");
        buffer_free(lists);
        buffer_free(lists + 1);
        return;
    }
}

// The first that may be of this kind; with OPEN_AXES, of any. No axes if there is none.
static Axes likeliest_axes(Table *table, AxesKind wanted)
{
    Header *header = &table->header;
    Candidates candidates = find_candidates(table);
    Axes chosen = {0};
    for (size_t c = 0; c < candidates.count && chosen.count == 0; c++)
        if (may_be(&candidates.items[c], wanted)) {
            chosen = candidates.items[c];
            chosen.columns = CLONE(chosen.columns, chosen.count);
            warn_of_rival(table, &chosen, &candidates, wanted);
        }
    candidates_free(&candidates);
    // Plain names go by the rules of roles, which refuse two columns for one.
    if (chosen.count > 0 && chosen.kind != OPEN_AXES &&
        plays_role(header, chosen.columns[0], role_of(chosen.kind, 0)) &&
        plays_role(header, chosen.columns[1], role_of(chosen.kind, 1))) {
        free(chosen.columns);
        return axes_by_roles(header, chosen.kind);
    }
    for (size_t a = 0; a < chosen.count; a++)
        header->taken[chosen.columns[a]] = true;
    return chosen;
}

static Axes numeric_axes(Table *table)
{
    Header *header = &table->header;
    const size_t weight = first_with_role(header, "weight");
    Axes axes = {0};
    for (size_t c = 0; c < header->width; c++)
        header->taken[c] = header->taken[c] || plays_role(header, c, "weight");
    axes.columns = numeric_columns(table, "coordinate", &axes.count);
    Buffer list = {0};
    list_axes(header, &axes, &list);
    if (weight != NONE && table_is_numeric(table, weight))
        buffer_printf(&list, ", but not \"%s\"", header->names[weight]);
    if (axes.count > 0)
        warn("%s: no column is named as a coordinate, so these count: %s; choose with --columns",
             header->file, buffer_string(&list));
    buffer_free(&list);
    return axes;
}

Axes find_axes(Table *table, const AxesOptions *options)
{
    Header *header = &table->header;
    Axes axes = stated_axes(table, options);
    if (axes.count == 0 && options->metric == HAVERSINE)
        axes = likeliest_axes(table, DEGREES);
    if (axes.count == 0)
        axes = for_metric(likeliest_axes(table, OPEN_AXES), options->metric);
    if (axes.count > 0)
        return axes;
    // Half a place is a misspelt name, and "every numeric column" would hide that.
    return options->metric == HAVERSINE || has_role(header, "lat") ? axes_by_roles(header, DEGREES)
                                                                   : numeric_axes(table);
}

bool has_columns_of(const Header *header, const Table *model, const Axes *model_axes)
{
    bool has_all = !is_in_one_cell(model_axes);
    for (size_t a = 0; a < model_axes->count && has_all; a++) {
        const char *role = role_of(model_axes->kind, a);
        has_all = (role && has_role(header, role)) ||
                  find_column(header, text_of(model->header.names[model_axes->columns[a]])) != NONE;
    }
    return has_all;
}

static Axes axes_by_names(Header *header, const Table *model, const Axes *model_axes)
{
    Axes axes = {.kind = model_axes->kind,
                 .columns = NEW(size_t, model_axes->count),
                 .count = model_axes->count};
    for (size_t a = 0; a < axes.count; a++) {
        const Text name = text_of(model->header.names[model_axes->columns[a]]);
        const char *role = role_of(axes.kind, a);
        axes.columns[a] = role && (has_role(header, role) || find_column(header, name) == NONE ||
                                   is_in_one_cell(model_axes))
                              ? required_column(header, role)
                              : named_column(header, name, "coordinates");
    }
    return axes;
}

Axes matching_axes(Table *table, const Table *model, const Axes *model_axes)
{
    Header *header = &table->header;
    Axes axes = assigned_cell(header);
    const AxesKind kind = model_axes->kind;
    if (axes.count == 0 && kind != PLAIN_AXES && !has_columns_of(header, model, model_axes))
        axes = assigned_axes(header, kind == DEGREES ? HAVERSINE : NO_METRIC);
    if (axes.count == 0 && kind != PLAIN_AXES && !has_columns_of(header, model, model_axes))
        axes = likeliest_axes(table, kind);
    if (axes.count < model_axes->count) {
        free(axes.columns);
        return axes_by_names(header, model, model_axes);
    }
    axes.count = model_axes->count;
    return axes;
}
