#include "ids.h"

#include "base/memory.h"
#include "base/message.h"
#include "r_and_pandas.h"

// In a shorter table, a column of measurements may well have no value twice.
enum { MANY_ROWS = 10 };

bool holds_distinct_integers(const Table *table, size_t column)
{
    Dictionary seen = {0};
    for (size_t row = 0; row == seen.count && row < table->rows; row++) {
        Scratch scratch;
        uint64_t value = 0;
        const Text text = row_id(table, column, row, &scratch);
        if (whole_number_parse(text, &value))
            dictionary_add(&seen, text);
    }
    const bool distinct = seen.count == table->rows;
    dictionary_free(&seen);
    return distinct;
}

// An index that only counts the rows yields to names, which stay with their rows from file to file.
static bool yields_to(const Table *table, size_t names)
{
    if (table->header.taken[names] || table->columns[names].blanks > 0 ||
        table_is_numeric(table, names) || !counts_rows(table, 0))
        return false;
    size_t distinct = 0;
    free(number_by_keys(table, &names, 1, &distinct));
    return distinct == table->rows;
}

static size_t find_id_column(Table *table)
{
    Header *header = &table->header;
    if (assigned_name(header, "id") || has_role(header, "id"))
        return optional_column(header, "id");
    static const char *const OTHER_NAMES[] = {"name", "branch"};
    for (size_t n = 0; n < LENGTH(OTHER_NAMES); n++)
        for (size_t column = 0; column < header->width; column++)
            if (!header->taken[column] &&
                text_is_among(text_of(header->names[column]), OTHER_NAMES[n]))
                return column;
    // GDAL puts a geometry before the table's own first column.
    const size_t first =
        header->width > 1 &&
        text_is_among(text_of(*header->names), "wkt,geom,the_geom,geometry,wkb_geometry");
    if (header->width == 0 || header->taken[first] || table->columns[first].blanks == table->rows)
        return NONE;
    const size_t indices = count_index_columns(table);
    if (indices > 0 && yields_to(table, indices))
        return indices;
    if (indices > 0 || !*header->names[first] || !table_is_numeric(table, first))
        return first;
    if (table->rows < MANY_ROWS || header->width == 1 || !holds_distinct_integers(table, first))
        return NONE;
    warn("%s: column \"%s\" is taken for ids, as its integers all differ; -c %sid= takes none",
         header->file, header->names[first], header->side);
    return first;
}

size_t id_column(Table *table)
{
    if (!table->knows_ids)
        table->id_column = find_id_column(table);
    table->knows_ids = true;
    for (size_t c = count_index_columns(table); c-- > 0;)
        table->header.taken[c] = true;
    if (table->id_column != NONE)
        table->header.taken[table->id_column] = true;
    return table->id_column;
}

Text row_id(const Table *table, size_t column, size_t row, Scratch *scratch)
{
    if (column == NONE)
        return text_of(
            number_string((double)(table->numbers ? table->numbers[row] : row + 1), scratch));
    return text_trim(table_text(table, row, column, scratch));
}

Text row_key(const Table *table, size_t column, size_t row, Scratch *scratch)
{
    return original_integer(row_id(table, column, row, scratch), scratch);
}

Dictionary distinct_ids(const Table *table, size_t column)
{
    Dictionary ids = {0};
    for (size_t row = 0; row < table->rows; row++) {
        Scratch scratch;
        const Text id = row_id(table, column, row, &scratch);
        const size_t first = dictionary_add(&ids, id);
        if (id.length == 0)
            die("%s:%zu: the id is empty; fill it in, or number the rows with -c %sid=",
                table->header.file, table->lines[row], table->header.side);
        if (first != row)
            die("%s:%zu: the id \"%.*s\" is also on line %zu; make it unique, or number the rows "
                "with -c %sid=",
                table->header.file, table->lines[row], SHOWN(id), table->lines[first],
                table->header.side);
    }
    return ids;
}

void add_row_key(Buffer *key, const Table *table, size_t row, const size_t *columns, size_t count)
{
    for (size_t c = 0; c < count; c++) {
        Scratch scratch;
        buffer_add(key, row_key(table, columns[c], row, &scratch));
        buffer_add_char(key, '\0');
    }
}

size_t *number_by_keys(const Table *table, const size_t *columns, size_t count, size_t *distinct)
{
    size_t *numbers = NEW(size_t, table->rows);
    Dictionary keys = {0};
    Buffer key = {0};
    for (size_t row = 0; row < table->rows; row++) {
        key.length = 0;
        add_row_key(&key, table, row, columns, count);
        numbers[row] = dictionary_add(&keys, buffer_text(&key));
    }
    if (distinct)
        *distinct = keys.count;
    buffer_free(&key);
    dictionary_free(&keys);
    return numbers;
}

void warn_of_repeated_ids(Table *table, const char *by)
{
    const size_t id = id_column(table);
    if (id == NONE)
        return;
    size_t count = 0, *keys = by ? named_columns(&table->header, by, "--by", &count) : NULL;
    keys = reallocate(keys, count + 1, sizeof *keys);
    keys[count] = id;
    size_t *numbers = number_by_keys(table, keys, count + 1, NULL), row = 0;
    Scratch scratch;
    while (row < table->rows && numbers[row] == row)
        row++;
    if (row < table->rows)
        warn("%s:%zu: \"%.*s\" is on an earlier line too, but each row counts", table->header.file,
             table->lines[row], SHOWN(row_id(table, id, row, &scratch)));
    free(keys);
    free(numbers);
}
