#include "stream.h"

#include "base/memory.h"
#include "base/message.h"
#include "number.h"

#include <math.h>

enum { WIDE = 1000 };

// The mark that these forms prove, or 0.
static char proven_mark(unsigned forms)
{
    const unsigned proof = forms & (NEEDS_POINT | NEEDS_COMMA);
    return proof == NEEDS_POINT ? '.' : proof == NEEDS_COMMA ? ',' : '\0';
}

// A column's own numbers speak first, then the other columns', then the delimiter.
static void settle_decimal_marks(Table *table, char given)
{
    unsigned file_forms = 0;
    for (size_t c = 0; c < table->header.width; c++)
        file_forms |= table_is_numeric(table, c) ? table->columns[c].forms : 0;
    table->is_mark_proven = proven_mark(file_forms) != 0;
    for (size_t c = 0; c < table->header.width; c++) {
        Column *column = &table->columns[c];
        const bool is_ambiguous =
            (column->forms & ~(unsigned)(ANY_MARK | DOUBTFUL_POINT)) == DOUBTFUL_COMMA;
        const char by_default = table->delimiter == ';' ? ',' : is_ambiguous ? '\0' : '.';
        const char opinions[] = {given, proven_mark(column->forms), proven_mark(file_forms),
                                 by_default};
        column->decimal_mark = 0;
        for (size_t o = 0; o < LENGTH(opinions) && !column->decimal_mark; o++)
            column->decimal_mark = opinions[o];
        table->has_decimal_commas |= column->decimal_mark == ',';
    }
}

static TableStream stream_from(Source *source, const InputOptions *options, const char *side)
{
    const FileFormat format = *side ? (FileFormat){0} : options->format;
    const Reader reader = reader_open(source, &format);
    Table table =
        empty_table((Header){reader.file, reader.names, reader.width, NULL, options, side});
    table.delimiter = reader.delimiter;
    return (TableStream){table, reader, format.decimal_mark, false};
}

static Source *open_source(const char *path, const InputOptions *options, const char *side)
{
    return source_open(path, *side ? NULL : options->format.encoding);
}

TableStream stream_open(const char *path, const InputOptions *options, const char *side)
{
    return stream_from(open_source(path, options, side), options, side);
}

// Rows that have gone cannot be read again, so a mark that changes their meaning comes too late.
static void refuse_late_marks(const Table *table, const Column *before)
{
    for (size_t c = 0; c < table->header.width; c++)
        if (before[c].was_read && before[c].forms & ~(unsigned)ANY_MARK &&
            before[c].decimal_mark != table->columns[c].decimal_mark)
            die("%s: column \"%s\": lines up to %zu call for another decimal mark than those "
                "before; give --decimal comma or --decimal point",
                table->header.file, table->header.names[c], table->lines[table->rows - 1]);
}

bool stream_next(TableStream *stream, size_t most_rows)
{
    Table *table = &stream->table;
    Reader *reader = &stream->reader;
    Column *before = CLONE(table->columns, table->header.width);
    table_drop_rows(table);
    while (table->rows < most_rows && !stream->has_ended) {
        stream->has_ended = !reader_next(reader);
        if (!stream->has_ended)
            table_add_row(table, reader->fields, reader->field_count, reader->line);
    }
    settle_decimal_marks(table, stream->given_mark);
    refuse_late_marks(table, before);
    free(before);
    return table->rows > 0;
}

Table stream_close(TableStream *stream)
{
    stream->reader.names = NULL;
    reader_close(&stream->reader);
    return stream->table;
}

// An index that runs 0, 1, 2, 3 is none.
static bool is_sum_of_column(const Table *table, size_t column)
{
    double sum = 0, last = 0;
    bool is_index = true;
    for (size_t row = 0; row < table->rows; row++) {
        Scratch scratch;
        sum += last;
        if (table_is_plain(table, row, column))
            last = table_number(table, row, column);
        else if (!number_parse(table_text(table, row, column, &scratch),
                               table->columns[column].decimal_mark, &last))
            return false;
        is_index = is_index && last == (double)row;
    }
    return !is_index && sum > 0 && sum <= LARGEST_INPUT && fabs(last - sum) <= 1e-9 * sum;
}

// A total may have any name, in any language, or none.
static void doubt_last_row(const Table *table)
{
    size_t sums = 0;
    for (size_t c = table->header.width; c-- > 0 && table->rows >= 4;) {
        const Column *facts = &table->columns[c];
        if (facts->words > 0 || facts->blanks > 0 || !facts->decimal_mark)
            continue;
        if (!is_sum_of_column(table, c))
            break;
        sums++;
    }
    if (sums >= (table->rows < 6 ? 2 : 1))
        warn("%s:%zu: the last row looks like the total of the others, but each row counts",
             table->header.file, table->lines[table->rows - 1]);
}

static Table table_of_json(Source *source, const InputOptions *options, const char *side)
{
    Table table =
        options->read_json(source_whole(source),
                           (Header){.file = source_name(source), .options = options, .side = side});
    source_close(source);
    settle_decimal_marks(&table, '.');
    table.is_mark_proven = true;
    return table;
}

Table table_from(Source *source, const InputOptions *options, const char *side)
{
    if (options->read_json && (*side || !options->format.delimiter)) {
        source_allow_json(source);
        source_read_more(source);
        if (starts_like_json(source_lines(source)))
            return table_of_json(source, options, side);
    }
    TableStream stream = stream_from(source, options, side);
    // A wide table is likely square. Room that stays unused costs nothing, and moving a large
    // block has all its pages mapped again.
    const size_t width = stream.table.header.width;
    if (width >= WIDE && fits_in_memory(4 * (double)(width * width * sizeof(Cell))))
        RESERVE(stream.table.cells, stream.table.cell_capacity, width * width);
    stream_next(&stream, SIZE_MAX);
    doubt_last_row(&stream.table);
    return stream_close(&stream);
}

Table table_read(const char *path, const InputOptions *options, const char *side)
{
    return table_from(open_source(path, options, side), options, side);
}

Table table_read_list(const char *path, const InputOptions *options, const char *side,
                      const char *noun)
{
    const Table table = table_read(path, options, side);
    table_refuse_short_rows(&table);
    if (table.rows == 0)
        die("%s: there is a header, but no %s", table.header.file, noun);
    return table;
}
