#include "wkb.h"

#include <ctype.h>

// PostGIS sets these bits in the type, where ISO adds 1000 for Z and 2000 for M.
static const uint32_t HAS_Z = 1U << 31, HAS_M = 1U << 30, HAS_SRID = 1U << 29;

enum { SHORTEST_SHAPE = 18 }; // digits

typedef struct {
    Text digits;
    bool is_little_endian, has_failed;
    size_t dimensions;
} Stream;

static unsigned digit_value(char digit)
{
    return (unsigned)(is_digit(digit) ? digit - '0' : tolower(digit) - 'a' + 10);
}

// 0 once the digits have ended.
static uint64_t take_bytes(Stream *stream, size_t count)
{
    uint64_t value = 0;
    stream->has_failed |= stream->digits.length < 2 * count;
    for (size_t b = 0; b < count && !stream->has_failed; b++) {
        const char *pair = stream->digits.bytes + 2 * b;
        stream->has_failed = !isxdigit(pair[0]) || !isxdigit(pair[1]);
        value |= (uint64_t)(digit_value(pair[0]) << 4 | digit_value(pair[1]))
                 << 8 * (stream->is_little_endian ? b : count - 1 - b);
    }
    if (stream->has_failed)
        return 0;
    stream->digits = text_after(stream->digits, 2 * count);
    return value;
}

// Reads a shape's byte order, type and system. NO_SHAPE if they are none.
static ShapeType take_head(Stream *stream, uint32_t *srid)
{
    const uint64_t order = take_bytes(stream, 1);
    stream->is_little_endian = order == 1;
    const uint32_t word = (uint32_t)take_bytes(stream, 4), code = word & (HAS_SRID - 1),
                   thousands = code / 1000;
    stream->dimensions = 2U + (word & HAS_Z || thousands & 1) + (word & HAS_M || thousands & 2);
    if (word & HAS_SRID)
        *srid = (uint32_t)take_bytes(stream, 4);
    return order <= 1 && thousands <= 3 && shape_name(code % 1000) ? code % 1000 : NO_SHAPE;
}

// An empty point is written as NaN.
static void read_points(Stream *stream, uint64_t count, Geometry *geometry)
{
    for (uint64_t p = 0; p < count && !stream->has_failed; p++) {
        double values[4] = {0};
        for (size_t axis = 0; axis < stream->dimensions; axis++) {
            const uint64_t bits = take_bytes(stream, sizeof bits);
            memcpy(&values[axis], &bits, sizeof bits);
        }
        if (fabs(values[0]) <= LARGEST_INPUT && fabs(values[1]) <= LARGEST_INPUT)
            add_point(geometry, (Point){values[0], values[1]});
        else
            stream->has_failed |= count > 1 || !isnan(values[0]);
    }
}

static void read_shape(Stream *stream, ShapeType type, PathKind kind, size_t depth,
                       Geometry *geometry)
{
    stream->has_failed |= type == NO_SHAPE || depth > DEEPEST_GEOMETRY;
    if (stream->has_failed)
        return;
    begin_shape(geometry, type, kind);
    const uint64_t count = type == POINT ? 1 : take_bytes(stream, 4);
    if (lists_points(type)) {
        read_points(stream, count, geometry);
        return;
    }
    const bool has_bare_rings = type == POLYGON || type == TRIANGLE;
    for (size_t member = 0; member < count && !stream->has_failed; member++)
        read_shape(stream, has_bare_rings ? LINE_STRING : take_head(stream, &geometry->srid),
                   member_kind(type, member), depth + 1, geometry);
}

// Databases put one of these before bytes.
static Stream stream_of(Text text)
{
    text = text_trim(text);
    if (!text_take_prefix(&text, "\\x") && !text_take_prefix(&text, "\\\\x"))
        text_take_prefix(&text, "0x");
    return (Stream){.digits = text};
}

bool starts_like_wkb(Text text)
{
    Stream stream = stream_of(text);
    return stream.digits.length >= SHORTEST_SHAPE && take_head(&stream, &(uint32_t){0}) != NO_SHAPE;
}

const char *read_wkb(Text text, Geometry *geometry)
{
    Stream stream = stream_of(text);
    const ShapeType type = take_head(&stream, &geometry->srid);
    read_shape(&stream, type, LINE_PATH, 0, geometry);
    return stream.has_failed || stream.digits.length > 0 ? "is no whole geometry in WKB" : NULL;
}
