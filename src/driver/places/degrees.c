#include "degrees.h"

#include "base/memory.h"
#include "table/number.h"

#include <ctype.h>
#include <math.h>

enum { LONGEST_PAIR = 100 };

// What may follow degrees, minutes and seconds, the longer before the shorter.
static const char *const MARKS[3][7] = {{"°", "º", "˚", "deg", "d", ":"},
                                        {"'", "′", "’", "´", "m", ":"},
                                        {"\"", "″", "”", "''", "′′", "’’"}};

static bool take_mark(Text *text, size_t place)
{
    *text = text_trim(*text);
    for (const char *const *mark = MARKS[place]; *mark; mark++)
        if (text_take_prefix(text, *mark))
            return true;
    return false;
}

// Returns the letter, or 0.
static char take_hemisphere(Text *text)
{
    if (text->length < 2)
        return 0;
    const char first = (char)toupper(*text->bytes), last = text->bytes[text->length - 1];
    if (strchr("NSEW", first)) {
        *text = text_after(*text, 1);
        return first;
    }
    // In 10d30m15s, the last letter stands for seconds.
    const bool ends_in_seconds = last == 's' && is_digit(text->bytes[text->length - 2]) &&
                                 memchr(text->bytes, 'm', text->length);
    if (!strchr("NSEW", toupper(last)))
        return 0;
    text->length--;
    return (char)(ends_in_seconds ? 0 : toupper(last));
}

static bool take_number(Text *text, double *value)
{
    *text = text_trim(*text);
    Text digits = {text->bytes, 0};
    while (digits.length < text->length &&
           (is_digit(digits.bytes[digits.length]) || strchr(".,", digits.bytes[digits.length])))
        digits.length++;
    *text = text_after(*text, digits.length);
    return number_parse(digits, memchr(digits.bytes, ',', digits.length) ? ',' : '.', value);
}

// Only the last part may have a fraction.
static bool sexagesimal_parse(Text text, double *degrees)
{
    static const double PARTS_PER_DEGREE[] = {1, 60, 3600};
    const bool has_letter_marks = memchr(text.bytes, 'm', text.length);
    *degrees = 0;
    double part = 0;
    for (size_t place = 0; place < LENGTH(PARTS_PER_DEGREE); place++) {
        if (part != floor(part) || !take_number(&text, &part) || (place > 0 && part > 60))
            return false;
        *degrees += part / PARTS_PER_DEGREE[place];
        if (!take_mark(&text, place) && place == 2 && has_letter_marks)
            text_take_prefix(&text, "s");
        if (text_trim(text).length == 0)
            return true;
    }
    return false;
}

bool angle_parse(Text text, Angle *angle)
{
    text = text_trim(text);
    const char letter = take_hemisphere(&text);
    text = text_trim(text);
    const bool has_minus = text_take_prefix(&text, "-") || text_take_prefix(&text, "−");
    if (!has_minus)
        text_take_prefix(&text, "+");
    if ((letter && has_minus) || !sexagesimal_parse(text, &angle->degrees) ||
        angle->degrees > LARGEST_INPUT)
        return false;
    angle->degrees *= has_minus || letter == 'S' || letter == 'W' ? -1 : 1;
    angle->axis = !letter ? EITHER_AXIS : letter == 'N' || letter == 'S' ? LATITUDE : LONGITUDE;
    return true;
}

// What stands in brackets at its end, or else the whole text.
static Text bracketed_end(Text text)
{
    Text inside = text;
    const char opening = text_take_suffix(&inside, ")")   ? '('
                         : text_take_suffix(&inside, "]") ? '['
                                                          : '\0';
    for (size_t at = inside.length; opening && at-- > 0;)
        if (inside.bytes[at] == opening)
            return text_after(inside, at + 1);
    return text;
}

static bool halves_parse(Text text, size_t cut, Angle pair[2])
{
    const Text first = {text.bytes, cut}, second = text_after(text, cut + 1);
    return angle_parse(first, &pair[0]) && angle_parse(second, &pair[1]) &&
           (pair[0].axis == EITHER_AXIS ? pair[1].axis == EITHER_AXIS
                                        : pair[1].axis == LATITUDE + LONGITUDE - pair[0].axis);
}

// Blanks and commas occur inside an angle too, so there must be just one way to cut the text.
bool angle_pair_parse(Text text, Angle pair[2])
{
    text = text_trim(bracketed_end(text_trim(text)));
    for (const char *separator = ";/, "; *separator && text.length <= LONGEST_PAIR; separator++) {
        size_t ways = 0;
        for (size_t cut = 1; cut + 1 < text.length; cut++) {
            Angle found[2];
            if (text.bytes[cut] == *separator && text.bytes[cut - 1] != *separator &&
                halves_parse(text, cut, found)) {
                COPY(pair, found, 2);
                ways++;
            }
        }
        if (ways > 0)
            return ways == 1;
    }
    return false;
}
