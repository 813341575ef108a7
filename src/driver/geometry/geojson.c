#include "geojson.h"

#include "base/message.h"

#include <jansson.h>

typedef struct {
    Roads *roads;
    size_t feature; // from 1
} Parser;

// RFC 8142 puts a record separator before each object.
static Text skip_spaces(Text text)
{
    while (text.length > 0 && strchr(" \t\n\x1e", *text.bytes))
        text = text_after(text, 1);
    return text;
}

bool starts_like_json(Text text)
{
    text = skip_spaces(text);
    return text_take_prefix(&text, "{");
}

static _Noreturn void refuse(const Parser *parser, const char *complaint)
{
    if (parser->feature)
        die("%s: feature %zu: %s", parser->roads->file, parser->feature, complaint);
    die("%s: %s", parser->roads->file, complaint);
}

static const json_t *list_in(const Parser *parser, const json_t *value)
{
    if (!json_is_array(value))
        refuse(parser, "a list of features, geometries or coordinates is missing");
    return value;
}

static double coordinate_in(const Parser *parser, const json_t *position, size_t axis)
{
    const json_t *number = json_array_get(position, axis);
    if (!json_is_number(number) || fabs(json_number_value(number)) > LARGEST_INPUT)
        refuse(parser, "a point of a line is not two or three numbers");
    return json_number_value(number);
}

static void read_line(const Parser *parser, const json_t *positions)
{
    Segment segment = {0};
    for (size_t p = 0; p < json_array_size(positions); p++) {
        const json_t *position = json_array_get(positions, p);
        segment = (Segment){
            segment.to, {coordinate_in(parser, position, 0), coordinate_in(parser, position, 1)}};
        if (p > 0)
            add_segment(parser->roads, segment);
    }
    parser->roads->skipped += json_array_size(positions) < 2;
}

static bool names_wgs84(const json_t *crs)
{
    const char *name =
        json_string_value(json_object_get(json_object_get(crs, "properties"), "name"));
    Text rest = text_of(name ? name : "");
    return text_take_suffix(&rest, "CRS84") || text_take_suffix(&rest, ":4326");
}

// Jansson limits the depth.
static void read_object(Parser *parser, const json_t *object)
{
    const char *name = json_string_value(json_object_get(object, "type"));
    const Text type = text_of(name ? name : "");
    const json_t *coordinates = json_object_get(object, "coordinates");
    parser->roads->says_degrees |= names_wgs84(json_object_get(object, "crs"));
    if (text_is_among(type, "FeatureCollection,GeometryCollection")) {
        const json_t *parts =
            list_in(parser, json_object_get(object, text_is_among(type, "FeatureCollection")
                                                        ? "features"
                                                        : "geometries"));
        for (size_t p = 0; p < json_array_size(parts); p++)
            read_object(parser, json_array_get(parts, p));
    } else if (text_is_among(type, "Feature")) {
        parser->feature++;
        read_object(parser, json_object_get(object, "geometry"));
    } else if (text_is_among(type, "LineString")) {
        read_line(parser, list_in(parser, coordinates));
    } else if (text_is_among(type, "MultiLineString")) {
        for (size_t l = 0; l < json_array_size(list_in(parser, coordinates)); l++)
            read_line(parser, list_in(parser, json_array_get(coordinates, l)));
    } else if (!object || json_is_null(object) ||
               text_is_among(type, "Point,MultiPoint,Polygon,MultiPolygon")) {
        parser->roads->skipped++;
    } else {
        refuse(parser, "an object has none of GeoJSON's types; convert with ogr2ogr -f GeoJSON");
    }
}

static void *allocate_bytes(size_t size)
{
    return allocate(size, 1);
}

void prepare_json(void)
{
    json_set_alloc_funcs(allocate_bytes, free);
}

static size_t count_line_ends(const char *from, const char *to)
{
    size_t count = 0;
    while (from < to)
        count += *from++ == '\n';
    return count;
}

void read_geojson(Text text, Roads *roads)
{
    Parser parser = {roads, 0};
    prepare_json();
    for (Text rest = skip_spaces(text); rest.length > 0;) {
        json_error_t error;
        json_t *object =
            json_loadb(rest.bytes, rest.length,
                       JSON_DISABLE_EOF_CHECK | JSON_DECODE_INT_AS_REAL | JSON_ALLOW_NUL, &error);
        if (!object)
            die("%s:%zu: this is not valid JSON: %s", roads->file,
                count_line_ends(text.bytes, rest.bytes) + (size_t)MAX(error.line, 1), error.text);
        read_object(&parser, object);
        json_decref(object);
        rest = skip_spaces(text_after(rest, (size_t)error.position));
    }
}
