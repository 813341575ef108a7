// The parsers that never exit, and so can run many cases in one process. PARSER in the environment
// chooses one.
#include "../unit/expect.h"
#include "driver/nets/wkt.h"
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

static void parse_wkt(Text text)
{
    Roads roads = {0};
    starts_like_wkt(text);
    read_wkt(text, &roads);
    for (const Segment *road = roads.segments;
         roads.count > 0 && road < roads.segments + roads.count; road++)
        EXPECT(isfinite(road->from.x + road->from.y + road->to.x + road->to.y), "a segment");
    free(roads.segments);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    // A copy of just this size, so that a read past its end shows. No table has a NUL.
    char *copy = duplicate(bytes, length, 1);
    const Text text = {copy, strnlen(copy, length)};
    const char *parser = getenv("PARSER");
    (!parser || *parser == 'n' ? parse_number : *parser == 'd' ? parse_date : parse_wkt)(text);
    free(copy);
    return 0;
}
