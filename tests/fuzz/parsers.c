// The parsers that never exit, and so can run many cases in one process. PARSER in the environment
// chooses one.
#include "../unit/expect.h"
#include "base/memory.h"
#include "driver/geometry/cell.h"
#include "driver/geometry/wkt.h"
#include "driver/places/degrees.h"
#include "table/number.h"
#include "tools/lotdemand/date.h"
#include "write/format.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length);

static void parse_number(Text text)
{
    double by_point = 0, by_comma = 0, again = 0;
    const bool has_point = number_parse(text, '.', &by_point),
               has_comma = number_parse(text, ',', &by_comma);
    const NumberForm form = number_form(text);
    EXPECT((form != NOT_A_NUMBER) == (has_point || has_comma), "the form");
    EXPECT(form != ANY_MARK || by_point == by_comma, "both marks");
    Scratch scratch;
    Decimal decimal;
    if (decimal_parse(text, &decimal)) {
        const char *end = format_decimal(scratch.bytes, decimal);
        EXPECT(text_equal(text, (Text){scratch.bytes, (size_t)(end - scratch.bytes)}), "the text");
        EXPECT(has_point && decimal_value(decimal) == by_point, "the fast path");
    }
    const Text written = {scratch.bytes,
                          (size_t)(format_exact(scratch.bytes, by_point) - scratch.bytes)};
    EXPECT(!has_point || (number_parse(written, '.', &again) && again == by_point),
           "there and back");
}

static void parse_date(Text text)
{
    WrittenDate date;
    for (DateOrder order = DAY_FIRST; order <= YEAR_FIRST && date_parse(text, &date); order++) {
        const int32_t day = day_number(date, order);
        EXPECT(day == NO_DAY || abs(day) < 366 * 10000, "the day %d", day);
    }
}

// What is read can be written, and is then read as the same.
static void parse_geometry(Text text)
{
    Geometry geometry = {0}, again = {0};
    Buffer written = {0};
    starts_like_geometry(text);
    if (!read_geometry(text, &geometry) && geometry.point_count > 0) {
        const Point center = centroid_of(&geometry, text.length % 2);
        EXPECT(isfinite(center.x + center.y), "the centroid");
    }
    if (text.length > 0 && *text.bytes == '{' && !read_geometry(text, &geometry)) {
        write_wkt(&geometry, &written);
        EXPECT(!read_wkt(buffer_text(&written), &again) &&
                   again.point_count == geometry.point_count,
               "there and back");
    }
    geometry_free(&geometry);
    geometry_free(&again);
    buffer_free(&written);
}

static void parse_angles(Text text)
{
    Angle pair[2];
    EXPECT(!angle_parse(text, pair) || isfinite(pair->degrees), "an angle");
    EXPECT(!angle_pair_parse(text, pair) || isfinite(pair[0].degrees + pair[1].degrees), "a pair");
    double share = 0;
    EXPECT(!percentage_parse(text, '.', &share) || isfinite(share), "a percentage");
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    // A copy of just this size, so that a read past its end shows. No table has a NUL.
    char *copy = duplicate(bytes, length, 1);
    const Text text = {copy, strnlen(copy, length)};
    const char *parser = getenv("PARSER");
    (!parser || *parser == 'n' ? parse_number
     : *parser == 'd'          ? parse_date
     : *parser == 'a'          ? parse_angles
                               : parse_geometry)(text);
    free(copy);
    return 0;
}
