#include "sums.h"

#include "cells.h"
#include "sides.h"
#include "tools/planreport/arena.h"
#include "tools/planreport/words.h"

bool is_load(const Plan *plan, const Sum *sum)
{
    return sum->listed != NONE && sum->listed == column_named(plan->groups, "load");
}

bool is_listed_anyway(const Plan *plan, const Sum *sum)
{
    return is_load(plan, sum) ||
           (sum->listed != NONE && sum->listed == column_named(plan->groups, "count"));
}

static const double *ones(size_t count)
{
    double *values = KEPT(double, count);
    for (size_t v = 0; v < count; v++)
        values[v] = 1;
    return values;
}

// The user's sum is in the plan under its own name, or has made way for a solver's column.
static size_t summed_column(const Plan *plan, Text name)
{
    const size_t column = find_column(&plan->table->header, name);
    const size_t found =
        column == NONE || column < plan->group_column
            ? column
            : column_named(plan->table, phrase("old_%.*s", (int)name.length, name.bytes));
    return found != NONE && holds_numbers(plan->table, found, true) ? found : NONE;
}

// The limits are the columns `low` and the next. Only `count` and `load` may stand elsewhere than
// right before them.
static Sum limited_sum(const Plan *plan, Text stem, size_t low)
{
    Table *table = plan->table;
    const Header *header = &plan->groups->header;
    Text before = text_of(header->names[low - 1]);
    const char *key = phrase("%.*s", (int)stem.length, stem.bytes);
    const size_t listed = text_take_suffix(&before, key) ? low - 1 : find_column(header, stem);
    Sum sum = {capitalized(name_of(stem)), key, NONE, NULL, listed, low, low + 1};
    sum.column = is_load(plan, &sum)            ? plan->weight_column
                 : is_listed_anyway(plan, &sum) ? NONE
                                                : summed_column(plan, stem);
    sum.name = is_listed_anyway(plan, &sum) && !is_load(plan, &sum) ? "Size" : sum.name;
    sum.amounts = sum.column == NONE && adds_up_to(plan, NONE, listed)
                      ? ones(table->rows)
                      : numbers_of(table, sum.column);
    return sum;
}

static void add_limited_sums(Plan *plan)
{
    const Header *header = &plan->groups->header;
    for (size_t c = 1; c + 1 < header->width; c++) {
        Text low = text_of(header->names[c]), high = text_of(header->names[c + 1]);
        if (c > column_named(plan->groups, "count") && text_take_suffix(&low, "_low") &&
            text_take_suffix(&high, "_high") && text_equal(low, high) && low.length > 0)
            plan->sums[plan->sum_count++] = limited_sum(plan, low, c);
    }
}

static void add_named_sum(Plan *plan, size_t column)
{
    const Table *table = plan->table;
    const char *key = table->header.names[column];
    for (size_t s = 0; s < plan->sum_count; s++)
        if (text_same_name(text_of(plan->sums[s].key), text_of(key)))
            return;
    if (holds_numbers(table, column, true)) {
        plan->sums[plan->sum_count++] = (Sum){capitalized(column_name(table, column)),
                                              key,
                                              column,
                                              numbers_of(table, column),
                                              NONE,
                                              NONE,
                                              NONE};
        return;
    }
    // A column of numbers with a slip in it is no category.
    for (size_t row = 0; table_is_numeric(table, column) && row < table->rows; row++)
        table_optional_number(table, row, column);
    plan->categories[plan->category_count++] = column;
    plan->sums_words = true;
}

void find_sums(Plan *plan, const char *columns)
{
    size_t count = 0;
    const size_t *named =
        columns ? keep(named_columns(&plan->table->header, columns, "--sum", &count)) : NULL;
    plan->sums = KEPT(Sum, count + (plan->groups ? plan->groups->header.width : 0));
    plan->categories = KEPT(size_t, count + plan->table->header.width);
    if (plan->groups)
        add_limited_sums(plan);
    for (size_t c = 0; c < count; c++)
        add_named_sum(plan, named[c]);
}

static double listed_value(const Plan *plan, const Group *group, size_t column)
{
    return column == NONE || group->line == NONE
               ? NAN
               : table_optional_number(plan->groups, group->line, column);
}

double sum_of(const Plan *plan, const Sum *sum, const Group *group)
{
    const double listed = listed_value(plan, group, sum->listed);
    return !isnan(listed) || !sum->amounts
               ? listed
               : statistics_of(plan, sum->amounts, group->rows, group->count).sum;
}

double low_limit(const Plan *plan, const Sum *sum, const Group *group)
{
    return listed_value(plan, group, sum->low);
}

double high_limit(const Plan *plan, const Sum *sum, const Group *group)
{
    return fmin(listed_value(plan, group, sum->high),
                is_load(plan, sum) ? number_in(plan->groups, group->line, "capacity") : NAN);
}
