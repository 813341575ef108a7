#include "rows.h"

#include "base/memory.h"
#include "base/message.h"
#include "cells.h"
#include "table/ids.h"
#include "tools/planreport/arena.h"

Buckets rows_by_keys(const Table *table, const size_t *rows, size_t count, const size_t *columns,
                     size_t width)
{
    size_t *numbers = NEW(size_t, count);
    Dictionary keys = {0};
    Buffer key = {0};
    for (size_t r = 0; r < count; r++) {
        key.length = 0;
        add_row_key(&key, table, rows[r], columns, width);
        numbers[r] = dictionary_add(&keys, buffer_text(&key));
    }
    const Buckets sets = buckets_of(numbers, count, keys.count);
    for (size_t m = 0; m < count; m++)
        sets.members[m] = rows[sets.members[m]];
    keep(sets.members);
    keep(sets.starts);
    free(numbers);
    dictionary_free(&keys);
    buffer_free(&key);
    return sets;
}

// The table is made anew, so that what it knows of its columns holds for the rest.
static void keep_rows(Table *table, const bool *is_kept)
{
    const size_t width = table->header.width;
    const char **names = NEW(const char *, width);
    for (size_t c = 0; c < width; c++)
        names[c] = table->header.names[c];
    Table rest = table_like(table, names, width);
    Text *fields = NEW(Text, width);
    Scratch *scratches = NEW(Scratch, width);
    for (size_t row = 0; row < table->rows; row++) {
        for (size_t c = 0; is_kept[row] && c < width; c++)
            fields[c] = table_text(table, row, c, &scratches[c]);
        if (is_kept[row])
            table_add_row(&rest, fields, width, table->lines[row]);
    }
    for (size_t c = 0; c < width; c++)
        rest.columns[c].decimal_mark = table->columns[c].decimal_mark;
    FREE_ALL(names, fields, scratches);
    table_free(table);
    *table = rest;
}

static bool is_header(const Table *table, size_t row)
{
    for (size_t c = 0; c < table->header.width; c++)
        if (!text_equal(table_text(table, row, c, &(Scratch){0}), text_of(table->header.names[c])))
            return false;
    return true;
}

void drop_repeated_headers(Table *table)
{
    bool *is_kept = NEW(bool, table->rows);
    for (size_t row = 0; row < table->rows; row++)
        is_kept[row] = !is_header(table, row);
    if (memchr(is_kept, false, table->rows))
        keep_rows(table, is_kept);
    free(is_kept);
}

void drop_other_ks(Table *table, size_t k)
{
    bool *is_kept = NEW(bool, table->rows);
    for (size_t row = 0; row < table->rows; row++)
        is_kept[row] = number_in(table, row, "k") == (double)k;
    if (!memchr(is_kept, true, table->rows))
        die("%s: there is no plan for k %zu", table->header.file, k);
    keep_rows(table, is_kept);
    free(is_kept);
}
