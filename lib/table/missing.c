#include "missing.h"

#include "base/memory.h"
#include "base/message.h"
#include "number.h"

#include <math.h>

void add_missing_option(Command *command, InputOptions *options, bool has_features)
{
    options->missing = REFUSE_MISSING;
    const Option option = {
        "missing",         0,   has_features ? "refuse|skip|mean" : "refuse|skip", take_choice,
        &options->missing, NULL};
    command_add(command, &option, 1);
}

void leave_out(Table *table, size_t row, const char *format, ...)
{
    if (is_left_out(table, row))
        return;
    if (!table->reasons)
        table->reasons = NEW(char *, table->rows);
    Buffer reason = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&reason, format, arguments);
    va_end(arguments);
    table->reasons[row] = reason.bytes;
}

void miss_cell(Misses *misses, size_t row, size_t column, const char *complaint)
{
    Table *table = misses->table;
    if (is_left_out(table, row))
        return;
    if (misses->rows++ == 0 || row < misses->row)
        *misses = (Misses){table, misses->rows, row, column, complaint};
    Scratch scratch;
    const Text name = text_of(table->header.names[column]),
               text = text_trim(table_text(table, row, column, &scratch));
    if (text.length == 0 || is_null_word(text))
        leave_out(table, row, "%.*s is missing", SHOWN(name));
    else
        leave_out(table, row, "%.*s \"%.*s\" %s", SHOWN(name), SHOWN(text), complaint);
}

double needed_number(Misses *misses, size_t row, size_t column)
{
    const char *complaint = NULL;
    const double value = table_try_number(misses->table, row, column, &complaint);
    if (complaint)
        miss_cell(misses, row, column, complaint);
    return value;
}

const char *offer_skipping(const InputOptions *options, size_t rows, Buffer *text)
{
    if (!options->missing)
        return buffer_string(text);
    buffer_printf(text, "; %s--missing skip leaves out ",
                  options->missing == FILL_MISSING ? "no mean can stand in for it, but " : "");
    if (rows > 0)
        buffer_printf(text, "%zu ", rows);
    buffer_printf(text, "such row%s", plural(rows));
    return buffer_string(text);
}

void refuse_misses(const Misses *misses)
{
    const InputOptions *options = misses->table->header.options;
    if (misses->rows == 0 || options->missing == SKIP_MISSING)
        return;
    Buffer complaint = {0};
    buffer_printf(&complaint, "%s", misses->complaint);
    refuse_cell(misses->table, misses->row, misses->column,
                offer_skipping(options, misses->rows, &complaint));
}

double *needed_amounts(Table *table, size_t column)
{
    double *values = NEW(double, table->rows);
    Misses misses = {.table = table};
    for (size_t row = 0; row < table->rows; row++) {
        values[row] = needed_number(&misses, row, column);
        values[row] = is_left_out(table, row) ? 1 : values[row];
        if (values[row] < 0)
            refuse_cell(table, row, column, "is negative");
    }
    refuse_misses(&misses);
    table_mark_read(table, column);
    return values;
}

void fill_with_mean(const Table *table, size_t column, double *values)
{
    size_t known = 0;
    double sum = 0;
    for (size_t row = 0; row < table->rows; row++) {
        known += isnan(values[row]) ? 0 : 1;
        sum += isnan(values[row]) ? 0 : values[row];
    }
    if (known == table->rows)
        return;
    if (known == 0)
        die("%s: column \"%s\" has no number, and so no mean", table->header.file,
            table->header.names[column]);
    const double mean = sum / (double)known;
    for (size_t row = 0; row < table->rows; row++)
        values[row] = isnan(values[row]) ? mean : values[row];
    warn("%s: column \"%s\": its mean of %s stands in for %zu cell%s", table->header.file,
         table->header.names[column], number_string(mean, &(Scratch){0}), table->rows - known,
         plural(table->rows - known));
}

size_t first_kept_row(const Table *table)
{
    size_t row = 0;
    while (row < table->rows && is_left_out(table, row))
        row++;
    if (row > 0 && row == table->rows)
        die("%s:%zu: %s, and --missing skip leaves no row at all", table->header.file,
            *table->lines, *table->reasons);
    return row;
}

size_t *kept_rows(const Table *table, size_t *count)
{
    size_t *rows = NEW(size_t, table->rows);
    *count = 0;
    for (size_t row = 0; row < table->rows; row++)
        if (!is_left_out(table, row))
            rows[(*count)++] = row;
    return rows;
}

void warn_of_left_out(const Table *table)
{
    size_t count = 0, first = 0;
    for (size_t row = table->rows; table->reasons && row-- > 0;)
        if (table->reasons[row]) {
            count++;
            first = row;
        }
    if (count == 0)
        return;
    first_kept_row(table);
    warn("%s:%zu: %s; %zu row%s left out", table->header.file, table->lines[first],
         table->reasons[first], count, count == 1 ? " is" : "s are");
}
