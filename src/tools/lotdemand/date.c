#include "date.h"

#include <string.h>

// Two-digit years run from 1970 to 2069.
enum { FIRST_YEAR = 1900, LAST_YEAR = 2200, PIVOT_YEAR = 70, MONTHS = 12 };

typedef struct {
    unsigned value;
    size_t digits; // 0 for a month's name
} Field;

static bool is_letter(char c)
{
    return (c | ' ') >= 'a' && (c | ' ') <= 'z';
}

// Any beginning of three letters or more will do.
static unsigned month_named(Text word)
{
    static const char *const NAMES[MONTHS] = {"january",   "february", "march",    "april",
                                              "may",       "june",     "july",     "august",
                                              "september", "october",  "november", "december"};
    for (unsigned m = 0; m < MONTHS && word.length >= 3; m++)
        if (word.length <= strlen(NAMES[m]) && text_same_name(word, (Text){NAMES[m], word.length}))
            return m + 1;
    return 0;
}

static bool take_field(Text *text, Field *field)
{
    size_t length = 0;
    *field = (Field){0};
    for (; length < text->length && is_digit(text->bytes[length]); length++)
        field->value = 10 * field->value + (unsigned)(text->bytes[length] - '0');
    field->digits = length;
    while (field->digits == 0 && length < text->length && is_letter(text->bytes[length]))
        length++;
    if (field->digits == 0)
        field->value = month_named((Text){text->bytes, length});
    *text = text_after(*text, length);
    return field->digits > 0 || field->value > 0;
}

static bool is_mark(char c)
{
    return c == '-' || c == '/' || c == '.' || c == ',' || c == ' ';
}

// Returns the first of them, or 0.
static char take_marks(Text *text)
{
    const char first = text->length > 0 && is_mark(*text->bytes) ? *text->bytes : '\0';
    while (text->length > 0 && is_mark(*text->bytes))
        *text = text_after(*text, 1);
    return first;
}

static bool is_time_or_nothing(Text rest)
{
    if (rest.length == 0)
        return true;
    const bool is_apart =
        text_take_prefix(&rest, "T") || memchr(rest.bytes, ' ', MIN(rest.length, 2));
    take_marks(&rest);
    return is_apart && (rest.length == 0 || is_digit(*rest.bytes));
}

static WrittenDate fixed_date(unsigned year, unsigned month, unsigned day)
{
    return (WrittenDate){FIXED_FORM, {year, month, day}};
}

bool date_parse(Text text, WrittenDate *date)
{
    Field a, b, c;
    if (!take_field(&text, &a))
        return false;
    if (a.digits == 8) {
        *date = fixed_date(a.value / 10000, a.value / 100 % 100, a.value % 100);
        return is_time_or_nothing(text);
    }
    const char mark = take_marks(&text);
    if (!take_field(&text, &b))
        return false;
    const char second_mark = take_marks(&text);
    if (!take_field(&text, &c) || !is_time_or_nothing(text) || b.digits > 2)
        return false;
    const bool is_named = a.digits == 0 || b.digits == 0;
    if (!is_named && (mark != second_mark || mark == ' ' || mark == ','))
        return false;
    if (a.digits == 4) {
        *date = fixed_date(a.value, b.value, c.value);
        return c.digits == 1 || c.digits == 2;
    }
    if (is_named)
        *date = a.digits ? fixed_date(c.value, b.value, a.value)
                         : fixed_date(c.value, a.value, b.value);
    else
        *date = (WrittenDate){mark == '.' ? DOTTED_FORM : OTHER_FORM, {a.value, b.value, c.value}};
    return a.digits <= 2 && a.digits + b.digits > 0 && (c.digits == 2 || c.digits == 4);
}

static unsigned leap_years_before(unsigned year)
{
    return (year - 1) / 4 - (year - 1) / 100 + (year - 1) / 400;
}

// The days from 1 January of the year 0, for a month from 1 to 13.
static unsigned days_before(unsigned year, unsigned month)
{
    static const unsigned STARTS[MONTHS + 1] = {0,   31,  59,  90,  120, 151, 181,
                                                212, 243, 273, 304, 334, 365};
    return 365 * year + leap_years_before(year + (month > 2)) + STARTS[month - 1];
}

int32_t day_number(WrittenDate date, DateOrder order)
{
    static const size_t PLACES[][3] = {
        [DAY_FIRST] = {2, 1, 0}, [MONTH_FIRST] = {2, 0, 1}, [YEAR_FIRST] = {0, 1, 2}};
    const size_t *places = PLACES[date.form == FIXED_FORM ? YEAR_FIRST : order];
    const unsigned written = date.fields[places[0]], month = date.fields[places[1]],
                   day = date.fields[places[2]];
    const unsigned year = written + (written < PIVOT_YEAR ? 2000 : written < 100 ? 1900 : 0);
    if (year < FIRST_YEAR || year > LAST_YEAR || month < 1 || month > MONTHS || day < 1 ||
        day > days_before(year, month + 1) - days_before(year, month))
        return NO_DAY;
    return (int32_t)(days_before(year, month) + day - 1) - (int32_t)days_before(1970, 1);
}
