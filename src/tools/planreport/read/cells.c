#include "cells.h"

#include "table/ids.h"
#include "table/number.h"
#include "tools/planreport/arena.h"

#include <math.h>

size_t column_named(const Table *table, const char *name)
{
    return table ? find_column(&table->header, text_of(name)) : NONE;
}

size_t later_column_named(const Table *table, const char *name)
{
    const char *renamed = phrase("new_%s", name);
    return column_named(table, renamed) != NONE ? later_column_named(table, renamed)
                                                : column_named(table, name);
}

double number_in(const Table *table, size_t row, const char *name)
{
    const size_t column = row == NONE ? NONE : column_named(table, name);
    return column == NONE ? NAN : table_optional_number(table, row, column);
}

bool cell_is(const Table *table, size_t row, const char *name, const char *text)
{
    const size_t column = row == NONE ? NONE : column_named(table, name);
    Scratch scratch;
    return column != NONE && text_is_among(table_text(table, row, column, &scratch), text);
}

static bool has_reason(const Table *table, size_t row)
{
    const size_t last = table->header.width - 1;
    Text name = text_of(table->header.names[last]);
    return text_take_suffix(&name, "reason") && !table_is_blank(table, row, last);
}

bool holds_numbers(const Table *table, size_t column, bool may_lack)
{
    const Column *facts = &table->columns[column];
    if (!facts->decimal_mark || facts->blanks + facts->words == table->rows)
        return false;
    if (facts->words == facts->nulls && (may_lack || facts->blanks + facts->nulls == 0))
        return true;
    for (size_t row = 0; row < table->rows; row++)
        if (!has_reason(table, row) &&
            number_form(table_text(table, row, column, &(Scratch){0})) == NOT_A_NUMBER &&
            !(may_lack && table_is_blank(table, row, column)))
            return false;
    return true;
}

size_t distinct_values(const Table *table, size_t column)
{
    size_t count = 0;
    free(number_by_keys(table, &column, 1, &count));
    return count;
}

size_t numeric_role(Table *table, const char *role)
{
    Header *header = &table->header;
    if (assigned_name(header, role))
        return optional_column(header, role);
    size_t found = NONE, count = 0;
    for (size_t c = 0; c < header->width; c++)
        if (plays_role(header, c, role) && holds_numbers(table, c, false)) {
            found = c;
            count++;
        }
    if (count == 1)
        header->taken[found] = true;
    return count == 1 ? found : NONE;
}

const double *numbers_of(const Table *table, size_t column)
{
    if (column == NONE)
        return NULL;
    double *values = KEPT(double, table->rows);
    for (size_t row = 0; row < table->rows; row++)
        values[row] = has_reason(table, row)
                          ? table_try_number(table, row, column, &(const char *){NULL})
                          : table_optional_number(table, row, column);
    return values;
}

bool is_plain_amount(const Table *table, size_t row, size_t column)
{
    if (!table_is_numeric(table, column))
        return false;
    Scratch scratch;
    const Text text = table_text(table, row, column, &scratch);
    double value = 0;
    // Small numbers have an exponent. An id such as 12e3 has no sign in it.
    const bool has_exponent =
        memmem(text.bytes, text.length, "e-", 2) || memmem(text.bytes, text.length, "e+", 2);
    return table_is_plain(table, row, column) || (has_exponent && plain_number_parse(text, &value));
}

static bool has_words(const Table *table, size_t column)
{
    for (size_t row = 0; table->columns[column].words > 0 && row < table->rows; row++) {
        Scratch scratch;
        const Text text = table_text(table, row, column, &scratch);
        if (number_form(text) == NOT_A_NUMBER && !text_is_among(text, ",-,NA,NaN,inf"))
            return true;
    }
    return false;
}

const bool *text_columns(const Table *table)
{
    bool *is_text = KEPT(bool, table->header.width);
    for (size_t c = 0; c < table->header.width; c++)
        is_text[c] =
            plays_role(&table->header, c, "id") || has_words(table, c) ||
            text_is_among(text_of(table->header.names[c]), ",name,branch,center,facility,lot");
    return is_text;
}

size_t name_column(const Table *table, size_t ids)
{
    const size_t names = column_named(table, "name");
    const bool has_names =
        names != NONE && !table->header.taken[names] && table->columns[names].blanks == 0;
    const bool has_numbers = ids != NONE && table->columns[ids].words == 0;
    return has_names && has_numbers && !assigned_name(&table->header, "id") ? names : ids;
}
