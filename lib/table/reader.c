#include "reader.h"

#include "base/memory.h"
#include "base/message.h"
#include "dialect.h"
#include "number.h"

// The guess sees one chunk of the file, or this many lines if they are long.
enum { LEAST_LINES_TO_GUESS_FROM = 8 };

static size_t count_lines(Text lines, size_t enough)
{
    size_t count = 0;
    for (Text line; count < enough && text_next_item(&lines, '\n', &line);)
        count += line.length > 0;
    return count;
}

// Whether the line is a row of the table by itself, if quotes mean nothing.
static bool looks_like_row(const Reader *reader, Text line)
{
    size_t count = 0;
    bool has_number = false;
    for (Text field; text_next_item(&line, reader->delimiter, &field); count++)
        has_number = has_number || number_form(field) != NOT_A_NUMBER;
    return count >= reader->width && has_number;
}

// Two stray quotes make one well-formed field of all the rows between them.
static bool swallows_rows(const Reader *reader, Text record)
{
    size_t rows = 0;
    for (Text line; text_next_item(&record, '\n', &line);)
        rows += looks_like_row(reader, line);
    return rows >= 2;
}

static void enforce_limits(const Reader *reader)
{
    const Record *record = &reader->record;
    if (record->count > COLUMN_LIMIT)
        die("%s:%zu: the row is over the limit of %d columns", reader->file, reader->line,
            COLUMN_LIMIT);
    for (size_t f = 0; record->bytes > FIELD_LIMIT && f < record->count; f++)
        if (record->fields[f].length > FIELD_LIMIT)
            die("%s:%zu: field %zu is over the limit of 16 MiB", reader->file, reader->line, f + 1);
}

// Reads on until the pending text has doubled, so that a long record is split only a few times.
static bool read_much_more(Source *source)
{
    const size_t before = source_lines(source).length;
    while (source_lines(source).length <= 2 * before && source_read_more(source))
        continue;
    return source_lines(source).length > before;
}

// Splits the next record without consuming it; false at the end.
static bool peek_record(Reader *reader)
{
    if (source_lines(reader->source).length == 0 && !source_read_more(reader->source))
        return false;
    reader->line = source_line_number(reader->source);
    for (;;) {
        const Text lines = source_lines(reader->source);
        const Split split = record_split(&reader->record, lines, reader->delimiter);
        if (split == SPLIT_OPEN_QUOTE && lines.length <= LINE_LIMIT &&
            read_much_more(reader->source))
            continue;
        if (split != SPLIT_DONE ||
            (reader->record.lines > 1 && reader->names &&
             swallows_rows(reader, (Text){lines.bytes, reader->record.bytes})))
            die("%s:%zu: a quote opens a field and runs on into the rows below; close or remove it",
                reader->file, reader->line);
        enforce_limits(reader);
        return true;
    }
}

static void consume_record(Reader *reader)
{
    source_consume(reader->source, reader->record.bytes, reader->record.lines);
}

static void name_columns(Reader *reader, bool numbered, bool lacks_corner)
{
    reader->names = NEW(char *, reader->width);
    for (size_t column = 0; column < reader->width; column++) {
        Buffer name = {0};
        if (numbered)
            buffer_printf(&name, "%zu", column + 1);
        else if (column >= lacks_corner)
            buffer_add(&name, text_trim(reader->record.fields[column - lacks_corner]));
        buffer_string(&name);
        reader->names[column] = name.bytes;
    }
}

Reader reader_open(Source *source, const FileFormat *format)
{
    Reader reader = {.source = source, .file = source_name(source)};
    while (read_much_more(source) && source_lines(source).length < FIELD_LIMIT &&
           count_lines(source_lines(source), LEAST_LINES_TO_GUESS_FROM) < LEAST_LINES_TO_GUESS_FROM)
        continue;
    if (!format->delimiter && starts_like_json(source_lines(source)))
        refuse_json(reader.file);
    const Dialect dialect =
        dialect_guess(source_lines(source), format->delimiter, !format->no_header);
    reader.delimiter = dialect.delimiter;
    reader.width = dialect.width;
    source_consume(source, dialect.title_bytes, dialect.title_lines);
    if (!peek_record(&reader) || reader.width == 0)
        die("%s: the input is empty", reader.file);
    name_columns(&reader, format->no_header, dialect.header_lacks_corner);
    if (!format->no_header)
        consume_record(&reader);
    if (dialect.has_rowlike_title)
        warn("%s:%zu: this is taken for the header, and the lines above it for titles; if they are "
             "rows, move them down",
             reader.file, reader.line);
    if (dialect.has_units_row && reader_next(&reader))
        warn("%s:%zu: the row is taken for units, and is left out", reader.file, reader.line);
    return reader;
}

bool is_total_name(Text name)
{
    const int initial = name.length >= 5 ? name.bytes[0] | ' ' : 0;
    const bool is_likely = (initial == 't' && (name.bytes[1] | ' ') == 'o') || initial == 'g' ||
                           (initial == 's' && name.length == 5);
    return is_likely &&
           text_is_among(name,
                         "total,total:,totals,grand total,total result,total général,totale,totaal,"
                         "gesamt,gesamtergebnis,gesamtsumme,summe,somme");
}

// The row's first field, after any index of R or pandas.
static Text label_of(const Reader *reader)
{
    const Record *record = &reader->record;
    Text label = {"", 0};
    for (size_t f = 0; f < record->count && label.length == 0; f++)
        if (f > 0 || **reader->names || record->fields->length == 0 ||
            !is_digit(*record->fields->bytes))
            label = text_trim(record->fields[f]);
    return label;
}

// Whether only empty rows follow the record at hand. This may move that record.
static bool is_last_row(Reader *reader)
{
    size_t offset = reader->record.bytes;
    do {
        const Text lines = source_lines(reader->source);
        for (; offset < lines.length; offset++)
            if (lines.bytes[offset] != reader->delimiter && !strchr(" \t\n\"", lines.bytes[offset]))
                return false;
    } while (source_read_more(reader->source));
    return true;
}

void refuse_ragged_row(const char *file, size_t line, size_t fields, size_t width)
{
    die("%s:%zu: the row has %zu field%s, but the table has %zu column%s", file, line, fields,
        plural(fields), width, plural(width));
}

bool reader_next(Reader *reader)
{
    while (peek_record(reader)) {
        const size_t filled = record_width(&reader->record);
        if (is_total_name(label_of(reader))) {
            if (is_last_row(reader)) {
                warn("%s:%zu: the last row is a total, and is left out", reader->file,
                     reader->line);
                return false;
            }
            peek_record(reader);
            if (!reader->has_totals)
                warn("%s:%zu: \"%.*s\" is a total, but each row counts", reader->file, reader->line,
                     SHOWN(label_of(reader)));
            reader->has_totals = true;
        }
        consume_record(reader);
        if (filled > reader->width)
            refuse_ragged_row(reader->file, reader->line, filled, reader->width);
        reader->fields = reader->record.fields;
        reader->field_count = MIN(reader->record.count, reader->width);
        if (filled > 0)
            return true;
    }
    return false;
}

void free_names(char **names, size_t count)
{
    for (size_t column = 0; names && column < count; column++)
        free(names[column]);
    free(names);
}

void reader_close(Reader *reader)
{
    free_names(reader->names, reader->width);
    record_free(&reader->record);
    source_close(reader->source);
}

void refuse_json(const char *file)
{
    die("%s: this is JSON, and no table; convert it with jq -r '.[] | @csv' if it lists rows, with "
        "mlr --ijson --ocsv cat if it lists records, or with ogr2ogr -f CSV if it is a map",
        file);
}
