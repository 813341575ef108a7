#include "writer.h"

#include "base/memory.h"
#include "base/message.h"
#include "format_row.h"

#include <math.h>

enum { FULL_LENGTH = 1 << 16 };

static void take_digits(const Option *option, const char *text)
{
    uint64_t digits = 0;
    if (!whole_number_parse(text_of(text), &digits) || digits < 1 ||
        digits > MOST_SIGNIFICANT_DIGITS)
        refuse_option(option, text, "a whole number from 1 to 17");
    *(int *)option->target = (int)digits;
}

Option digits_option(int *digits)
{
    *digits = DEFAULT_DIGITS;
    return (Option){"digits", 0, "N", take_digits, digits, NULL};
}

static void end_field(Writer *writer, char *end)
{
    *end = '\t';
    writer->text.length = (size_t)(end + 1 - writer->text.bytes);
}

void put_text(Writer *writer, Text text)
{
    const bool quoted = text.length > 0 && *text.bytes == '"';
    char *out = buffer_room(&writer->text, 2 * text.length + 3);
    if (quoted)
        *out++ = '"';
    for (size_t i = 0; i < text.length; i++) {
        const char c = text.bytes[i];
        if (c == '\t' || c == '\n' || c == '\r') {
            *out++ = '\\';
            *out++ = c == '\t' ? 't' : 'n';
            continue;
        }
        if (c == '"' && quoted)
            *out++ = '"';
        *out++ = c;
    }
    if (quoted)
        *out++ = '"';
    end_field(writer, out);
}

void put_names(Writer *writer, const char *names)
{
    for (Text rest = text_of(names), name; *names && text_next_item(&rest, ',', &name);)
        put_text(writer, name);
}

void put_numbers(Writer *writer, const double *values, size_t count)
{
    const char *out =
        format_row(buffer_room(&writer->text, count * NUMBER_ROOM), values, count, writer->digits);
    writer->text.length = (size_t)(out - writer->text.bytes);
}

void put_number(Writer *writer, double value)
{
    put_numbers(writer, &value, 1);
}

void put_exact(Writer *writer, double value)
{
    end_field(writer, format_exact(buffer_room(&writer->text, NUMBER_ROOM), value));
}

void put_count(Writer *writer, size_t count)
{
    put_number(writer, (double)count);
}

void put_cell(Writer *writer, const Table *table, size_t row, size_t column)
{
    Scratch scratch;
    const double value = table->columns[column].was_read
                             ? table_try_number(table, row, column, &(const char *){NULL})
                             : NAN;
    if (isnan(value))
        put_text(writer, table_text(table, row, column, &scratch));
    else
        put_exact(writer, value);
}

void put_fields(Writer *writer, Text fields)
{
    buffer_add(&writer->text, fields);
}

void end_row(Writer *writer)
{
    writer->text.bytes[writer->text.length - 1] = '\n';
}

void put_input_name(Writer *writer, const char *name, const char *added)
{
    if (*name && text_is_among(text_of(name), added))
        put_fields(writer, text_of("old_"));
    put_text(writer, text_of(name));
}

static void add_new_prefix(Buffer *name)
{
    Buffer longer = {0};
    buffer_printf(&longer, "new_%s", buffer_string(name));
    buffer_free(name);
    *name = longer;
}

void put_new_name(Writer *writer, const char *name, const Header *header, const size_t *columns,
                  size_t count)
{
    Buffer unique = {0};
    buffer_add(&unique, text_of(name));
    for (size_t c = 0; c < count;) {
        if (!text_same_name(text_of(header->names[columns[c++]]), buffer_text(&unique)))
            continue;
        add_new_prefix(&unique);
        c = 0;
    }
    put_text(writer, buffer_text(&unique));
    buffer_free(&unique);
}

void put_unique_name(Writer *writer, const char *name)
{
    Buffer unique = {0};
    buffer_add(&unique, text_of(name));
    for (Text rest = buffer_text(&writer->text), field; text_next_item(&rest, '\t', &field);) {
        if (!text_same_name(field, buffer_text(&unique)))
            continue;
        add_new_prefix(&unique);
        rest = buffer_text(&writer->text);
    }
    put_text(writer, buffer_text(&unique));
    buffer_free(&unique);
}

bool *put_kept_names(Writer *writer, const Header *header, size_t skipped, const char *added)
{
    bool *is_kept = NEW(bool, header->width);
    for (size_t c = 0; c < header->width; c++) {
        Text name = text_of(header->names[c]);
        const bool is_older =
            text_take_prefix(&name, "old_") && name.length > 0 && text_is_among(name, added);
        const size_t newer = is_older ? find_column(header, name) : NONE;
        is_kept[c] = c != skipped && (newer == NONE || newer == skipped);
        if (is_kept[c])
            put_input_name(writer, header->names[c], added);
        else if (c != skipped && header->taken[c])
            warn("column \"%s\" is in use, but \"%.*s\" replaces it in the output; rename one to "
                 "keep both",
                 header->names[c], SHOWN(name));
    }
    return is_kept;
}

void put_kept_cells(Writer *writer, const Table *table, size_t row, const bool *is_kept)
{
    for (size_t c = 0; c < table->header.width; c++)
        if (is_kept[c])
            put_cell(writer, table, row, c);
}

void flush_writer(Writer *writer, Output *output)
{
    output_write(output, buffer_text(&writer->text));
    writer->text.length = 0;
}

void flush_if_full(Writer *writer, Output *output)
{
    if (writer->text.length >= FULL_LENGTH)
        flush_writer(writer, output);
}
