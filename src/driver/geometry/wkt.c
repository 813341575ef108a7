#include "wkt.h"

#include "table/number.h"
#include "write/format.h"

#include <ctype.h>

static void skip_spaces(Text *text)
{
    while (text->length > 0 && isspace(*text->bytes))
        *text = text_after(*text, 1);
}

static bool take_sign(Text *text, const char *sign)
{
    skip_spaces(text);
    return text_take_prefix(text, sign);
}

// A word or a number.
static Text take_token(Text *text)
{
    skip_spaces(text);
    Text token = {text->bytes, 0};
    while (token.length < text->length && !isspace(token.bytes[token.length]) &&
           !strchr("(),;=", token.bytes[token.length]))
        token.length++;
    *text = text_after(*text, token.length);
    return token;
}

static bool take_word(Text *text, const char *words)
{
    Text rest = *text;
    const bool is_there = text_is_among(take_token(&rest), words);
    *text = is_there ? rest : *text;
    return is_there;
}

// 0 if there is none.
static uint32_t take_srid(Text *text)
{
    if (!take_word(text, "srid") || !take_sign(text, "="))
        return 0;
    uint64_t srid = 0;
    const bool is_number = whole_number_parse(take_token(text), &srid);
    take_sign(text, ";");
    return is_number && srid <= UINT32_MAX ? (uint32_t)srid : 0;
}

// QGIS writes LineStringZ, and others LINESTRING Z. Takes nothing unless it is a name.
static ShapeType take_name(Text *text)
{
    Text rest = *text;
    const Text word = take_token(&rest);
    take_word(&rest, "z,m,zm");
    for (size_t cut = 0; cut <= 2 && cut < word.length && isalpha(*word.bytes); cut++)
        for (ShapeType type = POINT; type < SHAPE_TYPES; type++)
            if (shape_name(type) &&
                text_same_name((Text){word.bytes, word.length - cut}, text_of(shape_name(type))) &&
                (cut == 0 || text_is_among(text_after(word, word.length - cut), "z,m,zm"))) {
                *text = rest;
                return type;
            }
    return NO_SHAPE;
}

bool starts_like_wkt(Text text)
{
    take_srid(&text);
    return take_name(&text) != NO_SHAPE && (take_sign(&text, "(") || take_word(&text, "empty"));
}

static bool take_coordinate(Text *text, double *value)
{
    return number_parse(take_token(text), '.', value) && fabs(*value) <= LARGEST_INPUT;
}

// Returns how many numbers it has, or 0 if it is no point.
static size_t take_point(Text *text, Geometry *geometry)
{
    Point point;
    if (!take_coordinate(text, &point.x) || !take_coordinate(text, &point.y))
        return 0;
    add_point(geometry, point);
    size_t numbers = 2;
    while (numbers < 4 && take_token(text).length > 0)
        numbers++;
    return numbers;
}

// Two points that have lost the comma between them would pass for one with a height and a measure.
static const char *read_points(Text *text, ShapeType type, Geometry *geometry)
{
    size_t usual = 0, count = 0;
    do {
        const size_t numbers = take_point(text, geometry);
        if (numbers == 0)
            return "has a point that is not two to four numbers";
        if (count++ > 0 && numbers != usual)
            return "has points with different counts of numbers, as if a comma were missing";
        usual = numbers;
    } while (type != POINT && take_sign(text, ","));
    return type != POINT && count == 1 && usual == 4
               ? "is a line of one point, as if a comma were missing"
               : NULL;
}

static const char *read_shape(Text *text, ShapeType type, PathKind kind, size_t depth,
                              Geometry *geometry);

static const char *read_members(Text *text, ShapeType type, size_t depth, Geometry *geometry)
{
    const char *fault = NULL;
    size_t member = 0;
    do {
        const ShapeType named = take_name(text);
        Text rest = *text;
        if (type == MULTI_POINT && !named && !take_sign(&rest, "(") && !take_word(&rest, "empty")) {
            begin_shape(geometry, POINT, POINT_PATH);
            fault = read_points(text, POINT, geometry);
        } else {
            fault = read_shape(text, named ? named : member_type(type), member_kind(type, member++),
                               depth + 1, geometry);
        }
    } while (!fault && take_sign(text, ","));
    return fault;
}

static const char *read_shape(Text *text, ShapeType type, PathKind kind, size_t depth,
                              Geometry *geometry)
{
    if (type == NO_SHAPE || depth > DEEPEST_GEOMETRY)
        return type == NO_SHAPE ? "is no geometry in WKT" : "is over the limit of 32 levels";
    if (take_word(text, "empty"))
        return NULL;
    if (!take_sign(text, "("))
        return "lacks an opening bracket";
    begin_shape(geometry, type, kind);
    const char *fault = lists_points(type) ? read_points(text, type, geometry)
                                           : read_members(text, type, depth, geometry);
    return fault || take_sign(text, ")") ? fault : "lacks a comma or a closing bracket";
}

const char *read_wkt(Text text, Geometry *geometry)
{
    geometry->srid = take_srid(&text);
    const ShapeType type = take_name(&text);
    const char *fault = read_shape(&text, type, LINE_PATH, 0, geometry);
    skip_spaces(&text);
    return fault || text.length == 0 ? fault : "goes on after its last bracket";
}

static void write_number(double value, char after, Buffer *text)
{
    text->length = (size_t)(format_exact(buffer_room(text, NUMBER_ROOM), value) - text->bytes);
    buffer_add_char(text, after);
}

static void write_path(const Geometry *geometry, const Path *path, Buffer *text)
{
    buffer_add(text, text_of(path->count ? "(" : "EMPTY"));
    for (size_t p = 0; p < path->count; p++) {
        write_number(geometry->points[path->first + p].x, ' ', text);
        write_number(geometry->points[path->first + p].y, p + 1 < path->count ? ',' : ')', text);
    }
}

static ShapeType type_of_path(const Path *path)
{
    return path->kind == POINT_PATH ? POINT : path->kind == LINE_PATH ? LINE_STRING : POLYGON;
}

// One shape, several of one type, or a collection.
static ShapeType type_of_whole(const Geometry *geometry)
{
    if (geometry->path_count == 0)
        return GEOMETRY_COLLECTION;
    const ShapeType first = type_of_path(geometry->paths);
    size_t shapes = 0;
    for (const Path *path = geometry->paths; path < geometry->paths + geometry->path_count;
         path++) {
        if (type_of_path(path) != first)
            return GEOMETRY_COLLECTION;
        shapes += path->kind != INNER_RING;
    }
    return shapes == 1 ? first : first + (MULTI_POINT - POINT);
}

void write_wkt(const Geometry *geometry, Buffer *text)
{
    const ShapeType whole = type_of_whole(geometry);
    const bool has_members = whole >= MULTI_POINT;
    const size_t count = geometry->path_count;
    if (geometry->srid)
        buffer_printf(text, "SRID=%u;", (unsigned)geometry->srid);
    buffer_printf(text, "%s %s", shape_name(whole), count == 0 ? "EMPTY" : has_members ? "(" : "");
    for (size_t p = 0; p < count; p++) {
        const Path *path = &geometry->paths[p];
        const bool is_last = p + 1 == count;
        if (whole == GEOMETRY_COLLECTION && path->kind != INNER_RING)
            buffer_printf(text, "%s ", shape_name(type_of_path(path)));
        if (path->kind == OUTER_RING)
            buffer_add_char(text, '(');
        write_path(geometry, path, text);
        if (type_of_path(path) == POLYGON && (is_last || path[1].kind != INNER_RING))
            buffer_add_char(text, ')');
        if (has_members || !is_last)
            buffer_add_char(text, is_last ? ')' : ',');
    }
}
