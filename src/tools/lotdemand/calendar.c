#include "calendar.h"

#include "base/memory.h"
#include "base/message.h"
#include "table/ids.h"
#include "table/number.h"
#include "table/r_and_pandas.h"

#include <math.h>

// Beyond this a number counts seconds, or is a mistyped date.
enum { LARGEST_DAY = 1000000 };

// Returns what is wrong with a date that is new, or NULL. Unless the user says so, a year of two
// digits does not come first, or else one mistyped day would turn all dates round.
static const char *learn_date(Calendar *calendar, WrittenDate date, int32_t *readings)
{
    const unsigned allowed =
        calendar->given ? 1U << calendar->given : 1 << DAY_FIRST | 1 << MONTH_FIRST;
    unsigned failing = 0;
    for (DateOrder order = DAY_FIRST; order <= YEAR_FIRST; order++) {
        readings[order] = day_number(date, order);
        failing |= (unsigned)(readings[order] == NO_DAY) << order;
    }
    calendar->ruled_out |= failing;
    calendar->forms |= 1U << date.form;
    if (!(allowed & ~failing))
        return calendar->given && date.form != FIXED_FORM
                   ? "is no date in the order of --date-order"
                   : "is no date that exists";
    return allowed & ~calendar->ruled_out
               ? NULL
               : "has day and month in another order than the lines before";
}

static int32_t read_day_number(const Table *table, size_t row, size_t column, Text text)
{
    if (number_form(text) == NOT_A_NUMBER)
        refuse_cell(table, row, column,
                    "is neither a date nor a number; --missing skip leaves out such rows");
    if (text.length >= 5 && text.length <= 6 && *text.bytes == '0' && text.bytes[2] == '.')
        refuse_cell(table, row, column, "is a date without its year; write that too");
    const double day = floor(table_number(table, row, column));
    if (fabs(day) > LARGEST_DAY)
        refuse_cell(table, row, column, "is no date, and too large to count days");
    return (int32_t)day;
}

bool is_day(const Table *table, size_t row, size_t column)
{
    Scratch scratch;
    WrittenDate date;
    const Text text = row_key(table, column, row, &scratch);
    if (!date_parse(text, &date))
        return number_form(text) != NOT_A_NUMBER;
    for (DateOrder order = DAY_FIRST; order <= YEAR_FIRST; order++)
        if (day_number(date, order) != NO_DAY)
            return true;
    return false;
}

uint32_t label_day(Calendar *calendar, const Table *table, size_t row, size_t column)
{
    Scratch scratch;
    WrittenDate date;
    const Text text =
        original_integer(text_trim(table_text(table, row, column, &scratch)), &scratch);
    const bool is_date = date_parse(text, &date);
    const int32_t day = is_date ? 0 : read_day_number(table, row, column, text);
    const size_t known = calendar->labels.count;
    const uint32_t label =
        is_date ? tally_add(&calendar->labels, (date.form + 1) << 16 | date.fields[0],
                            date.fields[1] << 16 | date.fields[2], 0)
                : tally_add(&calendar->labels, 0, (uint32_t)day, 0);
    if (label < known)
        return label;
    RESERVE(calendar->readings, calendar->capacity, known + 1);
    for (DateOrder order = DAY_FIRST; order <= YEAR_FIRST; order++)
        calendar->readings[label][order] = day;
    const char *complaint = is_date ? learn_date(calendar, date, calendar->readings[label]) : NULL;
    calendar->has_numbers |= !is_date;
    if (!complaint && calendar->has_numbers && calendar->forms)
        complaint = is_date ? "is a date, but earlier days are numbers"
                            : "is a number, but earlier days are dates";
    if (complaint)
        refuse_cell(table, row, column, complaint);
    return label;
}

static bool read_alike(const Calendar *calendar, DateOrder a, DateOrder b)
{
    for (size_t label = 0; label < calendar->labels.count; label++)
        if (calendar->readings[label][a] != calendar->readings[label][b])
            return false;
    return true;
}

static int32_t span_of(const Calendar *calendar, DateOrder order)
{
    int32_t first = LARGEST_DAY, last = -LARGEST_DAY;
    for (size_t label = 0; label < calendar->labels.count; label++) {
        first = MIN(first, calendar->readings[label][order]);
        last = MAX(last, calendar->readings[label][order]);
    }
    return last - first;
}

static bool is_possible(const Calendar *calendar, DateOrder order)
{
    return !(calendar->ruled_out >> order & 1);
}

// Where dates have dots, the day comes first. Days that are read as years spread over decades.
static DateOrder rival_of(const Calendar *calendar, DateOrder order)
{
    if (is_possible(calendar, YEAR_FIRST) &&
        span_of(calendar, YEAR_FIRST) < span_of(calendar, order))
        return YEAR_FIRST;
    return calendar->forms & 1 << OTHER_FORM && is_possible(calendar, MONTH_FIRST) &&
                   !read_alike(calendar, order, MONTH_FIRST)
               ? MONTH_FIRST
               : ANY_ORDER;
}

static DateOrder order_of(const Calendar *calendar)
{
    return calendar->given                    ? calendar->given
           : is_possible(calendar, DAY_FIRST) ? DAY_FIRST
                                              : MONTH_FIRST;
}

int32_t *settle_days(const Calendar *calendar, const char *file, bool days_matter)
{
    static const char *const NAMES[] = {
        [DAY_FIRST] = "dmy", [MONTH_FIRST] = "mdy", [YEAR_FIRST] = "ymd"};
    const DateOrder order = order_of(calendar);
    const DateOrder rival = calendar->given ? ANY_ORDER : rival_of(calendar, order);
    const bool has_three =
        rival == YEAR_FIRST && order == DAY_FIRST && is_possible(calendar, MONTH_FIRST);
    if (rival)
        (days_matter ? die : warn)(
            "%s: %s could be swapped in every date; give --date-order %s%s or %s", file,
            rival == MONTH_FIRST ? "day and month"
            : has_three          ? "day, month and year"
                                 : "day and year",
            NAMES[order], has_three ? ", mdy" : "", NAMES[rival]);
    int32_t *days = NEW(int32_t, calendar->labels.count);
    for (size_t label = 0; label < calendar->labels.count; label++)
        days[label] = calendar->readings[label][order];
    return days;
}

// A date that can be read in two ways follows the file, if that has such dates too.
int32_t day_in_option(const Calendar *calendar, const char *option, const char *text)
{
    WrittenDate date = {0};
    double number = 0;
    const bool is_date = date_parse(text_of(text), &date);
    if (calendar->has_numbers &&
        (is_date || !plain_number_parse(text_of(text), &number) || fabs(number) > LARGEST_DAY))
        die("%s: \"%.*s\" is not a number of a day, as the input has them", option,
            SHOWN(text_of(text)));
    if (calendar->has_numbers)
        return (int32_t)floor(number);
    const int32_t day_first = is_date ? day_number(date, DAY_FIRST) : NO_DAY,
                  month_first = is_date ? day_number(date, MONTH_FIRST) : NO_DAY;
    int32_t day = day_first == NO_DAY ? month_first : day_first;
    if (is_date && (calendar->given || calendar->forms & ~(1U << FIXED_FORM)))
        day = day_number(date, order_of(calendar));
    else if (day != month_first && month_first != NO_DAY && date.form == OTHER_FORM)
        die("%s: in \"%.*s\" day and month could be swapped; write it as 2022-04-03", option,
            SHOWN(text_of(text)));
    if (day == NO_DAY)
        die("%s: \"%.*s\" is not a date such as 2022-04-03", option, SHOWN(text_of(text)));
    return day;
}

void calendar_free(Calendar *calendar)
{
    tally_free(&calendar->labels);
    free(calendar->readings);
}
