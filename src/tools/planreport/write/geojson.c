// The rows, the groups' outlines and centres, and the lines from rows to centres.
#include "formats.h"

#include "base/message.h"
#include "driver/geometry/geojson.h"
#include "tools/planreport/arena.h"
#include "tools/planreport/draw/hull.h"
#include "tools/planreport/read/cells.h"
#include "tools/planreport/read/places.h"
#include "tools/planreport/read/shapes.h"
#include "tools/planreport/read/sums.h"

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
    add_cell(collection, properties, *group->rows, plan->heir_column);
    json_object_set_new(properties, "count", number_value((double)group->count));
    static const char *const LISTED[] = {"load", "capacity", "cost", "diameter"};
    for (size_t l = 0; l < LENGTH(LISTED); l++) {
        const double value = number_in(plan->groups, group->line, LISTED[l]);
        if (!isnan(value))
            json_object_set_new(properties, LISTED[l], number_value(value));
    }
    for (const Sum *sum = plan->sums; sum < plan->sums + plan->sum_count; sum++)
        if (!is_listed_anyway(plan, sum))
            json_object_set_new(properties,
                                json_object_get(properties, sum->key) ? phrase("sum_%s", sum->key)
                                                                      : sum->key,
                                number_value(sum_of(plan, sum, group)));
    return properties;
}

// Where columns of coordinates stand beside the polygons, rows are points.
static bool has_polygons(const Plan *plan)
{
    return plan->shapes && is_in_one_cell(&plan->axes);
}

// NULL if the rows have no area.
static json_t *district_coordinates(const Plan *plan, const size_t *rows, size_t count)
{
    const size_t mark = arena_mark();
    const Geometry district = district_of(plan, rows, count);
    json_t *polygons = district.path_count ? json_array() : NULL, *rings = NULL;
    for (size_t p = 0; p < district.path_count; p++) {
        const Path *path = &district.paths[p];
        if (path->kind == OUTER_RING) {
            rings = json_array();
            json_array_append_new(polygons, rings);
        }
        json_t *ring = json_array();
        for (const Point *point = district.points + path->first;
             point < district.points + path->first + path->count; point++)
            json_array_append_new(ring, json_pack("[ff]", point->x, point->y));
        json_array_append_new(rings, ring);
    }
    arena_release(mark);
    return polygons;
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

static json_t *row_properties(const Collection *collection, size_t row, const char *kind)
{
    const Plan *plan = collection->plan;
    json_t *properties = json_pack("{ss}", "feature", kind);
    for (size_t c = 0; c < plan->table->header.width; c++)
        if (!has_polygons(plan) || c != plan->shape_column)
            add_cell(collection, properties, row, c);
    return properties;
}

// A layer cannot have points among polygons.
static void add_rows(Collection *collection, GeojsonLayer layer)
{
    const Plan *plan = collection->plan;
    for (size_t row = 0; row < plan->table->rows; row++) {
        if (plan->chosen_k &&
            table_number(plan->table, row, plan->k_column) != (double)plan->chosen_k)
            continue;
        json_t *properties = row_properties(collection, row, "row");
        json_t *polygons = has_polygons(plan) ? district_coordinates(plan, &row, 1) : NULL;
        if (polygons || (has_polygons(plan) && layer == ROW_LAYER))
            add_feature(collection, "MultiPolygon", polygons, properties);
        else
            add_feature(collection, "Point", position_of(plan, plan->places[row]), properties);
    }
}

// One that would cross the date line is cut in two there.
static void add_line(Collection *collection, size_t row, Point center)
{
    const Plan *plan = collection->plan;
    Point from = plan->places[row], to = center;
    from.x = plan->is_in_degrees ? remainder(from.x, 360) : from.x;
    to.x = plan->is_in_degrees ? remainder(to.x, 360) : to.x;
    json_t *properties = row_properties(collection, row, "line");
    if (!plan->is_in_degrees || fabs(to.x - from.x) <= 180 || fabs(to.x - from.x) == 360) {
        add_feature(collection, "LineString", json_pack("[[ff][ff]]", from.x, from.y, to.x, to.y),
                    properties);
        return;
    }
    const double edge = copysign(180, from.x),
                 y = from.y + (to.y - from.y) * (edge - from.x) / (to.x + 2 * edge - from.x);
    add_feature(collection, "MultiLineString",
                json_pack("[[[ff][ff]][[ff][ff]]]", from.x, from.y, edge, y, -edge, y, to.x, to.y),
                properties);
}

static void add_group(Collection *collection, const Group *group, GeojsonLayer layer)
{
    const Plan *plan = collection->plan;
    if ((layer == ALL_LAYERS || layer == OUTLINE_LAYER) && has_polygons(plan))
        add_feature(collection, "MultiPolygon",
                    district_coordinates(plan, group->rows, group->count),
                    group_properties(collection, group, "outline"));
    else if (layer == ALL_LAYERS || layer == OUTLINE_LAYER)
        add_outline(collection, group);
    Point center;
    if (!find_center(plan, group, &center))
        return;
    if (layer == ALL_LAYERS || layer == CENTER_LAYER)
        add_feature(collection, "Point", position_of(plan, center),
                    group_properties(collection, group, "center"));
    for (size_t r = 0; layer == LINE_LAYER && r < group->count; r++)
        add_line(collection, group->rows[r], center);
}

// RFC 7946 knows only degrees, but GDAL and QGIS heed the member `crs` of the older format.
static void state_system(const Plan *plan, uint32_t given, Buffer *page)
{
    const uint32_t known = plan->axes.srid, srid = given ? given : known;
    if (given && known && given != known)
        die("--crs: the plan's geometries are in EPSG:%u, and nothing is converted; ogr2ogr -t_srs "
            "does that",
            known);
    if (given && plan->is_in_degrees && !is_geographic(given))
        die("--crs: the plan is in degrees, and nothing is converted; ogr2ogr -t_srs does that");
    if (!srid && !plan->is_in_degrees)
        inform("a GIS will take these coordinates for degrees; name their system with --crs");
    if (srid && srid != WGS84)
        buffer_printf(
            page,
            "\"crs\":{\"type\":\"name\",\"properties\":{\"name\":\"urn:ogc:def:crs:EPSG::%u\"}},",
            srid);
}

void write_geojson(const Plan *plan, GeojsonOptions options, Buffer *page)
{
    prepare_json();
    Collection collection = {.plan = plan,
                             .page = page,
                             .is_name = text_columns(plan->table),
                             .keys = distinct_keys(&plan->table->header)};
    buffer_printf(page, "{\"type\":\"FeatureCollection\",");
    state_system(plan, options.srid, page);
    buffer_printf(page, "\"features\":[");
    if (options.layer == ALL_LAYERS || options.layer == ROW_LAYER)
        add_rows(&collection, options.layer);
    for (const Part *part = plan->parts; part < plan->parts + plan->part_count; part++)
        for (size_t g = 0;
             g < part->group_count && (!plan->chosen_k || part->k == (double)plan->chosen_k); g++)
            add_group(&collection, &part->groups[g], options.layer);
    if (collection.features == 0 && (options.layer == CENTER_LAYER || options.layer == LINE_LAYER))
        die("%s: %s", plan->table->header.file,
            plan->kind == DIVISIONS
                ? "the groups of grasp-part have no centres"
                : "no centre is known; for centres that are no rows, give --groups or --sites");
    buffer_printf(page, "\n]}\n");
}
