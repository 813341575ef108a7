#include "demands.h"

#include "base/memory.h"
#include "base/message.h"
#include "table/ids.h"
#include "table/missing.h"
#include "table/number.h"
#include "table/numeric.h"

#include <math.h>

static const double LARGEST_DEMAND = 1e30;
// A list of two that differ so much, such as 1,200, may be meant as one number.
static const double UNLIKELY_RATIO = 30;

// In 1,000 the second item shows that no list was meant.
static bool amount_parse(Text text, double *amount)
{
    return plain_number_parse(text, amount) && *amount >= 0 &&
           !(text.length == 3 && *text.bytes == '0' && *amount == floor(*amount) &&
             is_digit(text.bytes[1]));
}

// HI, LO:HI, or LO: for no high limit.
static bool limit_parse(Text text, Amounts *limits, size_t room)
{
    const bool is_range = memchr(text.bytes, ':', text.length);
    double *high = &limits->values[limits->count], low = 0;
    Text first;
    if (is_range &&
        !(text_next_item(&text, ':', &first) && (first.length == 0 || amount_parse(first, &low))))
        return false;
    if (is_range && !limits->lows)
        limits->lows = NEW(double, room);
    if (is_range)
        limits->lows[limits->count] = low;
    *high = INFINITY;
    return (is_range && text.length == 0) || number_is_infinity(text) ||
           (amount_parse(text, high) && low <= *high);
}

static bool amounts_parse(const Option *option, Text list, bool are_limits, Amounts *amounts)
{
    amounts_free(amounts);
    *amounts = (Amounts){NEW(double, list.length + 1), 0, NULL};
    Text item = list;
    for (Text rest = list; text_next_item(&rest, ',', &item); amounts->count++)
        if (are_limits ? !limit_parse(item, amounts, list.length + 1)
                       : !amount_parse(item, &amounts->values[amounts->count]))
            return false;
    const double *values = amounts->values;
    if (amounts->count == 2 && item.length == 3 && values[0] >= 1 &&
        values[1] >= UNLIKELY_RATIO * values[0] && isfinite(values[1]))
        warn("--%s: %.*s is a list of two; write one number without a comma", option->name,
             SHOWN(list));
    return true;
}

bool limits_parse(const Option *option, Text list, Amounts *limits)
{
    return amounts_parse(option, list, true, limits);
}

void amounts_free(const Amounts *amounts)
{
    FREE_ALL(amounts->values, amounts->lows);
}

void take_capacities(const Option *option, const char *text)
{
    if (!limits_parse(option, text_of(text), option->target))
        refuse_option(
            option, text,
            "a capacity such as 1200, a range such as 900:1200, or a list such as 60,80,100");
}

void take_costs(const Option *option, const char *text)
{
    if (!amounts_parse(option, text_of(text), false, option->target))
        refuse_option(option, text, "a cost such as 1200, or a list such as 500,200,150");
}

Demands read_demands(Table *table)
{
    const size_t column = optional_column(&table->header, "demand");
    double *values = column == NONE ? NULL : needed_amounts(table, column);
    for (size_t row = 0; values && row < table->rows; row++)
        if (values[row] > LARGEST_DEMAND)
            refuse_cell(table, row, column, "is over the limit of 1e30 for a demand");
    return (Demands){table, id_column(table), values};
}

double *optional_amounts(Table *table, const char *role, double otherwise)
{
    const size_t column = optional_column(&table->header, role);
    const bool allows_inf = strcmp(role, "capacity") == 0;
    double *amounts = NEW(double, table->rows);
    if (column != NONE)
        table_mark_read(table, column);
    for (size_t row = 0; row < table->rows; row++) {
        const bool is_given = column != NONE && !table_is_blank(table, row, column);
        Scratch scratch;
        amounts[row] = !is_given ? otherwise
                       : allows_inf && number_is_infinity(table_text(table, row, column, &scratch))
                           ? INFINITY
                           : table_number(table, row, column);
        if (amounts[row] < 0)
            refuse_cell(table, row, column, "is negative");
    }
    return amounts;
}

void warn_of_no_demand(const Demands *demands, size_t likely)
{
    suggest_column(&demands->table->header, "demand", ", so each row counts 1", likely);
}

void warn_of_no_capacity_or_cost(const Table *table)
{
    const Header *header = &table->header;
    const bool knows_capacity = has_role(header, "capacity") || assigned_name(header, "capacity");
    suggest_column(header, knows_capacity ? "cost" : "capacity", "", unused_number_column(table));
}

double *demands_of_rows(const Demands *demands, const size_t *rows, size_t count)
{
    double *values = NEW(double, count);
    for (size_t r = 0; r < count; r++)
        values[r] = demand_of(demands, rows[r]);
    return values;
}

double *amounts_for(const Amounts *amounts, size_t groups, double otherwise)
{
    double *values = NEW(double, groups);
    for (size_t g = 0; g < groups; g++)
        values[g] = amount_for(amounts, g, otherwise);
    return values;
}
