#include "wkt.h"

#include "table/number.h"

#include <ctype.h>

typedef enum { LINE, LINES, COLLECTION, OTHER_SHAPE, NO_SHAPE } ShapeName;

static const char *const NAMES[] = {
    "linestring", "multilinestring", "geometrycollection",
    ("point,multipoint,polygon,multipolygon,circularstring,compoundcurve,multicurve,curvepolygon,"
     "multisurface,polyhedralsurface,triangle,tin")};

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

// Returns whether it stands for degrees.
static bool take_srid(Text *text)
{
    if (!take_word(text, "srid") || !take_sign(text, "="))
        return false;
    const bool is_wgs84 = text_is_among(take_token(text), "4326");
    take_sign(text, ";");
    return is_wgs84;
}

// QGIS writes LineStringZ, and others LINESTRING Z.
static ShapeName take_name(Text *text)
{
    const Text word = take_token(text);
    take_word(text, "z,m,zm");
    for (size_t cut = 0; cut <= MIN(word.length, 2); cut++)
        for (ShapeName name = LINE; name < NO_SHAPE; name++)
            if ((cut == 0 || text_is_among(text_after(word, word.length - cut), "z,m,zm")) &&
                text_is_among((Text){word.bytes, word.length - cut}, NAMES[name]))
                return name;
    return NO_SHAPE;
}

bool starts_like_wkt(Text text)
{
    take_srid(&text);
    return take_name(&text) != NO_SHAPE && (take_sign(&text, "(") || take_word(&text, "empty"));
}

static bool take_point(Text *text, Point *point)
{
    const bool is_whole = number_parse(take_token(text), '.', &point->x) &&
                          number_parse(take_token(text), '.', &point->y);
    for (size_t more = 0; more < 2; more++)
        take_token(text);
    return is_whole;
}

static const char *skip_list(Text *text)
{
    for (size_t depth = 1; depth > 0; *text = text_after(*text, 1)) {
        if (text->length == 0)
            return "lacks a closing bracket";
        depth += (size_t)(*text->bytes == '(') - (*text->bytes == ')');
    }
    return NULL;
}

static const char *read_points(Text *text, Roads *roads)
{
    Segment segment = {0};
    size_t count = 0;
    do {
        segment.from = segment.to;
        if (!take_point(text, &segment.to))
            return "has a point that is not two to four numbers";
        if (count++ > 0)
            add_segment(roads, segment);
    } while (take_sign(text, ","));
    roads->skipped += count == 1;
    return NULL;
}

static const char *read_shape(Text *text, ShapeName name, size_t depth, Roads *roads)
{
    if (name == NO_SHAPE || depth > DEEPEST_GEOMETRY)
        return name == NO_SHAPE ? "is no geometry in WKT" : "is over the limit of 32 levels";
    const bool is_empty = take_word(text, "empty");
    roads->skipped += is_empty || name == OTHER_SHAPE;
    if (is_empty || !take_sign(text, "("))
        return is_empty ? NULL : "lacks an opening bracket";
    if (name == OTHER_SHAPE)
        return skip_list(text);
    const char *fault = NULL;
    do
        fault = name == LINE
                    ? read_points(text, roads)
                    : read_shape(text, name == LINES ? LINE : take_name(text), depth + 1, roads);
    while (!fault && take_sign(text, ","));
    return fault || take_sign(text, ")") ? fault : "lacks a comma or a closing bracket";
}

const char *read_wkt(Text text, Roads *roads)
{
    roads->says_degrees |= take_srid(&text);
    const char *fault = read_shape(&text, take_name(&text), 0, roads);
    skip_spaces(&text);
    return fault || text.length == 0 ? fault : "goes on after its last bracket";
}
