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
static void take_amounts(const Option *option, const char *text, bool allows_inf,
                         const char *expected)
{
    Amounts *amounts = option->target;
    *amounts = (Amounts){reallocate(amounts->values, strlen(text) + 1, sizeof(double)), 0};
    for (Text rest = text_of(text), item; text_next_item(&rest, ',', &item);) {
        double *amount = &amounts->values[amounts->count++];
        if (allows_inf && number_is_infinity(item))
            *amount = INFINITY;
        else if (!plain_number_parse(item, amount) || *amount < 0 ||
                 (item.length == 3 && *item.bytes == '0' && *amount == floor(*amount) &&
                  is_digit(item.bytes[1])))
            refuse_option(option, text, expected);
    }
    const double *values = amounts->values;
    if (amounts->count == 2 && strlen(strchr(text, ',')) == 4 && values[0] >= 1 &&
        values[1] >= UNLIKELY_RATIO * values[0] && isfinite(values[1]))
        warn("--%s: %s is a list of two; write one number without a comma", option->name, text);
}

void take_capacities(const Option *option, const char *text)
{
    take_amounts(option, text, true, "a capacity such as 1200, or a list such as 60,80,100");
}

void take_costs(const Option *option, const char *text)
{
    take_amounts(option, text, false, "a cost such as 1200, or a list such as 500,200,150");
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
