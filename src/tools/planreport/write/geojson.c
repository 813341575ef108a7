// A point for each row, and for each group its outline and its centre.
#include "formats.h"

#include "driver/geometry/geojson.h"
#include "tools/planreport/arena.h"
#include "tools/planreport/draw/hull.h"
#include "tools/planreport/read/cells.h"
#include "tools/planreport/read/places.h"

#include <jansson.h>

typedef struct {
    const Plan *plan;
    const bool *is_name; // for each column of the plan
    const char **keys;   // likewise
    Buffer *page;
    size_t features;
} Collection;

// Repeated names, and our own, get a number.
static const char **distinct_keys(const Header *header)
{
    const char **keys = KEPT(const char *, header->width);
    json_t *used = json_pack("{sn}", "feature");
    for (size_t c = 0; c < header->width; c++) {
        keys[c] = header->names[c];
        for (size_t n = 2; !*keys[c] || json_object_get(used, keys[c]); n += c + 1)
            keys[c] = phrase("%s_%zu", header->names[c], n);
        json_object_set_new(used, keys[c], json_null());
    }
    json_decref(used);
    return keys;
}

static json_t *number_value(double number)
{
    return !isfinite(number)                                ? json_null()
           : number == floor(number) && fabs(number) < 1e15 ? json_integer((json_int_t)number)
                                                            : json_real(number);
}

static json_t *cell_value(const Table *table, size_t row, size_t column, bool is_name)
{
    Scratch scratch;
    const Text text = table_text(table, row, column, &scratch);
    if (text.length == 0)
        return json_null();
    const bool is_long_code = text.length > 15 && !memchr(text.bytes, '.', text.length);
    return !is_name && !is_long_code && is_plain_amount(table, row, column)
               ? number_value(table_number(table, row, column))
               : json_stringn(text.bytes, text.length);
}

static json_t *position_of(const Plan *plan, Point place)
{
    if (isnan(place.x))
        return NULL;
    return json_pack("[ff]", plan->is_in_degrees ? remainder(place.x, 360) : place.x, place.y);
}

static int add_bytes(const char *bytes, size_t length, void *buffer)
{
    buffer_add(buffer, (Text){bytes, length});
    return 0;
}

// Takes over the coordinates, which may be NULL, and the properties.
static void add_feature(Collection *collection, const char *type, json_t *coordinates,
                        json_t *properties)
{
    json_t *geometry =
        coordinates ? json_pack("{ssso}", "type", type, "coordinates", coordinates) : json_null();
    json_t *feature =
        json_pack("{sssoso}", "type", "Feature", "geometry", geometry, "properties", properties);
    buffer_add(collection->page, text_of(collection->features++ ? ",\n" : "\n"));
    json_dump_callback(feature, add_bytes, collection->page,
                       JSON_COMPACT | JSON_REAL_PRECISION(15));
    json_decref(feature);
}

static void add_cell(const Collection *collection, json_t *properties, size_t row, size_t column)
{
    if (column != NONE)
        json_object_set_new(
            properties, collection->keys[column],
            cell_value(collection->plan->table, row, column, collection->is_name[column]));
}

static json_t *group_properties(const Collection *collection, const Group *group, const char *kind)
{
    const Plan *plan = collection->plan;
    json_t *properties = json_pack("{ss}", "feature", kind);
    for (size_t c = 0; c < plan->by_count; c++)
        add_cell(collection, properties, *group->rows, plan->by_columns[c]);
    add_cell(collection, properties, *group->rows, plan->k_column);
    add_cell(collection, properties, *group->rows, plan->group_column);
    add_cell(collection, properties, *group->rows,
             plan->kind == TERRITORIES ? trait_column(plan) : NONE);
    json_object_set_new(properties, "count", number_value((double)group->count));
    static const char *const LISTED[] = {"load", "capacity", "cost", "diameter"};
    for (size_t l = 0; l < LENGTH(LISTED); l++) {
        const double value = number_in(plan->groups, group->line, LISTED[l]);
        if (!isnan(value))
            json_object_set_new(properties, LISTED[l], number_value(value));
    }
    return properties;
}

// Takes over the corners.
static json_t *polygon_of(json_t *ring)
{
    json_array_append(ring, json_array_get(ring, 0));
    return json_pack("[o]", ring);
}

// The part of a convex outline on one side of a meridian (Sutherland and Hodgman), moved east by
// the shift.
static json_t *cut_ring(const Point *outline, size_t count, double meridian, double side,
                        double shift)
{
    json_t *ring = json_array();
    for (size_t c = 0; c < count; c++) {
        const Segment edge = {outline[c], outline[(c + 1) % count]};
        const double from = side * (edge.from.x - meridian), to = side * (edge.to.x - meridian);
        if (from >= 0)
            json_array_append_new(ring, json_pack("[ff]", edge.from.x + shift, edge.from.y));
        if (from * to < 0)
            json_array_append_new(
                ring, json_pack("[ff]", meridian + shift, point_on(edge, from / (from - to)).y));
    }
    return ring;
}

// RFC 7946 has an outline cut in two where it crosses the date line.
static void add_outline(Collection *collection, const Group *group)
{
    const Plan *plan = collection->plan;
    Point *places = KEPT(Point, group->count);
    for (size_t r = 0; r < group->count; r++) {
        places[r] = plan->places[group->rows[r]];
        const double first = r ? places->x : 0;
        if (plan->is_in_degrees)
            places[r].x -= 360 * round((places[r].x - first) / 360);
    }
    size_t corners = 0;
    const size_t *hull = convex_hull(places, group->count, &corners);
    if (corners < 3)
        return;
    Point *outline = KEPT(Point, corners);
    for (size_t c = 0; c < corners; c++)
        outline[c] = places[hull[c]];
    const Box box = box_of_points(outline, corners);
    const double east = box.high.x > 180 ? 1 : -1, line = 180 * east;
    const bool is_beyond = plan->is_in_degrees && (box.high.x > 180 || box.low.x < -180);
    json_t *properties = group_properties(collection, group, "outline");
    if (is_beyond && box.low.x < line && line < box.high.x)
        add_feature(collection, "MultiPolygon",
                    json_pack("[oo]", polygon_of(cut_ring(outline, corners, line, -east, 0)),
                              polygon_of(cut_ring(outline, corners, line, east, -360 * east))),
                    properties);
    else
        add_feature(
            collection, "Polygon",
            polygon_of(cut_ring(outline, corners, box.low.x, 1, is_beyond ? -360 * east : 0)),
            properties);
}

void write_geojson(const Plan *plan, Buffer *page)
{
    const Table *table = plan->table;
    prepare_json();
    Collection collection = {.plan = plan,
                             .page = page,
                             .is_name = text_columns(plan->table),
                             .keys = distinct_keys(&table->header)};
    buffer_printf(page, "{\"type\":\"FeatureCollection\",\"features\":[");
    for (size_t row = 0; row < table->rows; row++) {
        json_t *properties = json_pack("{ss}", "feature", "row");
        for (size_t c = 0; c < table->header.width; c++)
            add_cell(&collection, properties, row, c);
        add_feature(&collection, "Point", position_of(plan, plan->places[row]), properties);
    }
    for (const Part *part = plan->parts; part < plan->parts + plan->part_count; part++)
        for (const Group *group = part->groups; group < part->groups + part->group_count; group++) {
            Point center;
            add_outline(&collection, group);
            if (find_center(plan, group, &center))
                add_feature(&collection, "Point", position_of(plan, center),
                            group_properties(&collection, group, "center"));
        }
    buffer_printf(page, "\n]}\n");
}
