#include "writer.h"

#include "memory.h"

#include <math.h>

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
    char *out = buffer_room(&writer->text, count * NUMBER_ROOM);
    for (size_t i = 0; i < count; i++) {
        out = format_number(out, values[i], writer->digits);
        *out++ = '\t';
    }
    writer->text.length = (size_t)(out - writer->text.bytes);
}

void put_number(Writer *writer, double value)
{
    put_numbers(writer, &value, 1);
}

void put_count(Writer *writer, size_t count)
{
    put_number(writer, (double)count);
}

void put_cell(Writer *writer, const Table *table, size_t row, size_t column)
{
    Scratch scratch;
    if (table->columns[column].was_read && !table_is_blank(table, row, column))
        end_field(writer, format_exact(buffer_room(&writer->text, NUMBER_ROOM),
                                       table_number(table, row, column)));
    else
        put_text(writer, table_text(table, row, column, &scratch));
}

void put_fields(Writer *writer, Text fields)
{
    buffer_add(&writer->text, fields);
}

void end_row(Writer *writer)
{
    writer->text.bytes[writer->text.length - 1] = '\n';
}
