#include "calendar.h"

#include "memory.h"
#include "message.h"

#include <math.h>

// Beyond this a number counts seconds, or is a mistyped date.
enum { LARGEST_DAY = 1000000 };

static const unsigned ALL_ORDERS = 1 << DAY_FIRST | 1 << MONTH_FIRST | 1 << YEAR_FIRST;

// Nobody writes 22/4/3 unasked, but 22-04-03 is common.
static unsigned orders_that_fail(const Calendar *calendar, WrittenDate date, int32_t *readings)
{
    unsigned failing = 0;
    for (DateOrder order = DAY_FIRST; order <= YEAR_FIRST; order++) {
        const bool is_unlikely =
            order == YEAR_FIRST && (date.form == DOTTED_FORM || date.form == SLASHED_FORM);
        readings[order] = day_number(date, order);
        if (readings[order] == NO_DAY || (calendar->given ? order != calendar->given : is_unlikely))
            failing |= 1U << order;
    }
    return failing;
}

// Returns what is wrong with a date that is new, or NULL.
static const char *learn_date(Calendar *calendar, WrittenDate date, int32_t *readings)
{
    const unsigned failing = orders_that_fail(calendar, date, readings);
    calendar->ruled_out |= failing;
    calendar->forms |= 1U << date.form;
    if (failing == ALL_ORDERS)
        return calendar->given && date.form != FIXED_FORM
                   ? "is no date in the order of --date-order"
                   : "is no date that exists";
    return calendar->ruled_out == ALL_ORDERS
               ? "has day and month in another order than the lines before"
               : NULL;
}

static int32_t read_day_number(const Table *table, size_t row, size_t column, Text text)
{
    if (number_form(text) == NOT_A_NUMBER)
        refuse_cell(table, row, column, "is neither a date nor a number");
    const double day = floor(table_number(table, row, column));
    if (fabs(day) > LARGEST_DAY)
        refuse_cell(table, row, column, "is no date, and too large to count days");
    return (int32_t)day;
}

uint32_t label_day(Calendar *calendar, const Table *table, size_t row, size_t column)
{
    Scratch scratch;
    WrittenDate date;
    const Text text = text_trim(table_text(table, row, column, &scratch));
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

int32_t *settle_days(const Calendar *calendar, const char *file, bool days_matter)
{
    static const char *const NAMES[] = {
        [DAY_FIRST] = "dmy", [MONTH_FIRST] = "mdy", [YEAR_FIRST] = "ymd"};
    // Where dates have dots, the day comes first.
    const bool is_plain = !(calendar->forms & (1 << SLASHED_FORM | 1 << DASHED_FORM));
    DateOrder order = DAY_FIRST, rival = ANY_ORDER;
    while (order < YEAR_FIRST && calendar->ruled_out >> order & 1)
        order++;
    for (DateOrder other = YEAR_FIRST; other > order && !is_plain; other--)
        rival =
            calendar->ruled_out >> other & 1 || read_alike(calendar, order, other) ? rival : other;
    if (rival)
        (days_matter ? die : warn)(
            "%s: %s could be swapped in every date; give --date-order %s or --date-order %s", file,
            rival == MONTH_FIRST ? "day and month" : "day and year", NAMES[order], NAMES[rival]);
    int32_t *days = NEW(int32_t, calendar->labels.count);
    for (size_t label = 0; label < calendar->labels.count; label++)
        days[label] = calendar->readings[label][order];
    return days;
}

void calendar_free(Calendar *calendar)
{
    tally_free(&calendar->labels);
    free(calendar->readings);
}
