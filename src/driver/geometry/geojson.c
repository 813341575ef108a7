#include "geojson.h"

#include "base/memory.h"
#include "base/message.h"
#include "table/reader.h"

static const char NO_LIST[] = "a list of features, geometries or coordinates is missing",
                  NO_TYPE[] =
                      "an object has none of GeoJSON's types; convert with ogr2ogr -f GeoJSON";

static Text string_in(const json_t *object, const char *key)
{
    const char *string = json_string_value(json_object_get(object, key));
    return text_of(string ? string : "");
}

static bool has_type(const json_t *object, const char *type)
{
    return text_same_name(string_in(object, "type"), text_of(type));
}

static ShapeType shape_type_of(const json_t *object)
{
    for (ShapeType type = POINT; type <= GEOMETRY_COLLECTION; type++)
        if (has_type(object, shape_name(type)))
            return type;
    return NO_SHAPE;
}

static const char *read_position(const json_t *position, Geometry *geometry)
{
    double values[2];
    for (size_t axis = 0; axis < 2; axis++) {
        const json_t *number = json_array_get(position, axis);
        values[axis] = json_number_value(number);
        if (!json_is_number(number) || fabs(values[axis]) > LARGEST_INPUT)
            return "a point is not two or three numbers";
    }
    add_point(geometry, (Point){values[0], values[1]});
    return NULL;
}

static const char *read_coordinates_of(const json_t *list, ShapeType type, PathKind kind,
                                       Geometry *geometry)
{
    if (!json_is_array(list))
        return NO_LIST;
    begin_shape(geometry, type, kind);
    if (type == POINT)
        return json_array_size(list) ? read_position(list, geometry) : NULL;
    const char *fault = NULL;
    for (size_t m = 0; m < json_array_size(list) && !fault; m++)
        fault = type == LINE_STRING
                    ? read_position(json_array_get(list, m), geometry)
                    : read_coordinates_of(json_array_get(list, m), member_type(type),
                                          member_kind(type, m), geometry);
    return fault;
}

// Jansson limits the depth.
static const char *read_object(const json_t *object, Geometry *geometry)
{
    if (!object || json_is_null(object))
        return NULL;
    if (has_type(object, "Feature"))
        return read_object(json_object_get(object, "geometry"), geometry);
    const ShapeType type = shape_type_of(object);
    if (type == NO_SHAPE)
        return NO_TYPE;
    if (type != GEOMETRY_COLLECTION)
        return read_coordinates_of(json_object_get(object, "coordinates"), type, LINE_PATH,
                                   geometry);
    const json_t *members = json_object_get(object, "geometries");
    const char *fault = json_is_array(members) ? NULL : NO_LIST;
    for (size_t m = 0; m < json_array_size(members) && !fault; m++)
        fault = read_object(json_array_get(members, m), geometry);
    return fault;
}

void read_feature_geometry(const Features *features, size_t feature, Geometry *geometry)
{
    const json_t *object = json_array_get(features->list, feature);
    geometry_clear(geometry);
    geometry->srid = features->srid;
    const char *fault = read_object(object, geometry);
    if (fault && has_type(object, "Feature"))
        die("%s: feature %zu: %s", features->file, feature + 1, fault);
    if (fault)
        die("%s: %s", features->file, fault);
}

// Such as urn:ogc:def:crs:EPSG::25832.
static uint32_t srid_named(const json_t *crs)
{
    Text name = string_in(json_object_get(crs, "properties"), "name");
    if (text_take_suffix(&name, "CRS84"))
        return WGS84;
    size_t start = name.length;
    while (start > 0 && is_digit(name.bytes[start - 1]))
        start--;
    uint64_t srid = 0;
    return whole_number_parse(text_after(name, start), &srid) && srid <= UINT32_MAX ? (uint32_t)srid
                                                                                    : 0;
}

static void gather_features(Features *features, json_t *object)
{
    const uint32_t srid = srid_named(json_object_get(object, "crs"));
    features->srid = srid ? srid : features->srid;
    if (!has_type(object, "FeatureCollection")) {
        json_array_append(features->list, object);
        return;
    }
    const json_t *members = json_object_get(object, "features");
    if (!json_is_array(members))
        die("%s: %s", features->file, NO_LIST);
    for (size_t m = 0; m < json_array_size(members); m++)
        gather_features(features, json_array_get(members, m));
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

// Long ids keep their digits as integers, unless one has too many for that.
static json_t *load_json(Text text, size_t flags, json_error_t *error)
{
    prepare_json();
    json_t *value = json_loadb(text.bytes, text.length, flags | JSON_ALLOW_NUL, error);
    return value || json_error_code(error) != json_error_numeric_overflow
               ? value
               : json_loadb(text.bytes, text.length,
                            flags | JSON_ALLOW_NUL | JSON_DECODE_INT_AS_REAL, error);
}

Features read_features(Text text, const char *file)
{
    prepare_json();
    Features features = {file, json_array(), 0};
    for (Text rest = skip_json_spaces(text); rest.length > 0;) {
        json_error_t error;
        json_t *object = load_json(rest, JSON_DISABLE_EOF_CHECK, &error);
        if (!object)
            die("%s:%zu: this is not valid JSON: %s", file,
                count_line_ends(text.bytes, rest.bytes) + (size_t)MAX(error.line, 1), error.text);
        if (!json_object_get(object, "type") && json_array_size(features.list) == 0)
            refuse_json(file);
        gather_features(&features, object);
        json_decref(object);
        rest = skip_json_spaces(text_after(rest, (size_t)error.position));
    }
    return features;
}

const char *read_json_geometry(Text text, Geometry *geometry)
{
    json_error_t error;
    json_t *object = load_json(text, 0, &error);
    const bool is_geometry = object && !read_object(object, geometry);
    geometry->srid = srid_named(json_object_get(object, "crs"));
    json_decref(object);
    return is_geometry ? NULL : "is no geometry in GeoJSON";
}
