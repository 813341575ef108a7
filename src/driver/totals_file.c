#include "totals_file.h"

#include "base/memory.h"
#include "base/message.h"
#include "table/ids.h"
#include "table/stream.h"

TotalsFile read_totals_file(const char *path, const InputOptions *options, const char *by)
{
    if (!by)
        die("--totals has a total for each value of --by; for a single one, give --total");
    TotalsFile file = {.table = table_read(path, options, "totals.")};
    Table *table = &file.table;
    table_refuse_short_rows(table);
    size_t count = 0, *columns = named_columns(&table->header, by, "--by", &count);
    file.column = required_column(&table->header, "total");
    table_mark_read(table, file.column);
    Buffer key = {0};
    for (size_t row = 0; row < table->rows; row++) {
        key.length = 0;
        add_row_key(&key, table, row, columns, count);
        if (dictionary_add(&file.keys, buffer_text(&key)) != row)
            refuse_cell(table, row, *columns, "has a total already");
    }
    buffer_free(&key);
    free(columns);
    return file;
}

size_t row_of_total(const TotalsFile *file, Text key)
{
    const size_t row = dictionary_find(&file->keys, key);
    if (row != NONE)
        return row;
    Buffer values = {0};
    for (Text rest = key, value; rest.length > 0 && text_next_item(&rest, '\0', &value);)
        buffer_printf(&values, "%s\"%.*s\"", values.length ? ", " : "", SHOWN(value));
    die("%s: there is no total for %s", file->table.header.file, buffer_string(&values));
}

void totals_file_free(TotalsFile *file)
{
    table_free(&file->table);
    dictionary_free(&file->keys);
}
