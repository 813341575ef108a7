#include "table.h"

#include "base/memory.h"
#include "base/message.h"
#include "number.h"

#include <math.h>

// From the top, a cell has a bit for text, a bit for minus, the decimals and the digits.
#define TEXT_BIT ((Cell)1 << 63)
#define MINUS_BIT ((Cell)1 << 62)
// Both point at an empty text. A short row ends in absent cells.
#define EMPTY_CELL TEXT_BIT
#define ABSENT_CELL (TEXT_BIT | 1)

enum { EMPTY_TEXTS = 2 };

static Cell pack(Decimal decimal)
{
    return (decimal.negative ? MINUS_BIT : 0) | (Cell)decimal.decimals << DECIMAL_BITS |
           decimal.digits;
}

static Decimal unpack(Cell cell)
{
    return (Decimal){cell & (((Cell)1 << DECIMAL_BITS) - 1), cell >> DECIMAL_BITS & 31,
                     (cell & MINUS_BIT) != 0};
}

static Cell cell_at(const Table *table, size_t row, size_t column)
{
    return table->cells[row * table->header.width + column];
}

static bool is_code(Text text)
{
    uint64_t value = 0;
    return text.length > 1 && *text.bytes == '0' && whole_number_parse(text, &value);
}

// Out of line, since it would slow the loop over plain numbers.
__attribute__((noinline)) static void count_word(Column *column, Text word)
{
    column->nulls += is_null_word(word);
    const NumberForm form = text_take_suffix(&word, "%") ? number_form(word) : NOT_A_NUMBER;
    column->percentages += form != NOT_A_NUMBER;
    column->forms |= form;
}

static Cell store_text(Table *table, Column *column, Text text)
{
    const Text trimmed = text_trim(text);
    const NumberForm form = number_form(trimmed);
    column->forms |= form;
    column->blanks += trimmed.length == 0;
    column->words += trimmed.length > 0 && form == NOT_A_NUMBER;
    if (form == NOT_A_NUMBER && trimmed.length > 1 && !is_digit(trimmed.bytes[trimmed.length - 1]))
        count_word(column, trimmed);
    column->has_codes |= is_code(trimmed);
    if (text.length == 0)
        return EMPTY_CELL;
    const Cell cell = TEXT_BIT | table->texts.length;
    char *copy = memcpy(buffer_room(&table->texts, text.length + 1), text.bytes, text.length);
    copy[text.length] = '\0';
    table->texts.length += text.length + 1;
    return cell;
}

void table_add_row(Table *table, const Text *fields, size_t count, size_t line)
{
    const size_t width = table->header.width;
    RESERVE(table->cells, table->cell_capacity, (table->rows + 1) * width);
    RESERVE(table->lines, table->line_capacity, table->rows + 1);
    Cell *cells = table->cells + table->rows * width;
    Column *columns = table->columns;
    for (size_t c = 0; c < count; c++) {
        Decimal decimal;
        if (decimal_parse(fields[c], &decimal)) {
            cells[c] = pack(decimal);
            columns[c].forms |= decimal_form(decimal);
        } else {
            cells[c] = store_text(table, &columns[c], fields[c]);
        }
    }
    for (size_t c = count; c < width; c++) {
        cells[c] = ABSENT_CELL;
        columns[c].blanks++;
    }
    table->lines[table->rows++] = line;
}

Table empty_table(Header header)
{
    Table table = {.header = header, .columns = NEW(Column, header.width)};
    table.header.taken = NEW(bool, header.width);
    buffer_add(&table.texts, (Text){"\0", EMPTY_TEXTS});
    return table;
}

Table table_like(const Table *model, const char *const *names, size_t width)
{
    Header header = model->header;
    header.width = width;
    header.names = NEW(char *, width);
    for (size_t c = 0; c < width; c++)
        header.names[c] = CLONE(names[c], strlen(names[c]) + 1);
    return empty_table(header);
}

void table_drop_rows(Table *table)
{
    table->earlier_rows += table->rows;
    table->rows = 0;
    table->texts.length = EMPTY_TEXTS;
}

void table_drop_left_out(Table *table)
{
    if (!table->reasons)
        return;
    const size_t width = table->header.width;
    size_t *numbers = NEW(size_t, table->rows), kept = 0;
    for (size_t row = 0; row < table->rows; row++) {
        if (table->reasons[row])
            continue;
        memmove(table->cells + kept * width, table->cells + row * width, width * sizeof(Cell));
        table->lines[kept] = table->lines[row];
        numbers[kept++] = table->numbers ? table->numbers[row] : row + 1;
    }
    free_names(table->reasons, table->rows);
    free(table->numbers);
    table->reasons = NULL;
    table->numbers = numbers;
    table->earlier_rows += table->rows - kept;
    table->rows = kept;
}

void table_forget_columns(Table *table, const bool *is_dropped)
{
    Header *header = &table->header;
    size_t kept = 0;
    for (size_t c = 0; c < header->width; c++) {
        if (is_dropped[c]) {
            free(header->names[c]);
            continue;
        }
        header->names[kept] = header->names[c];
        header->taken[kept] = header->taken[c];
        table->columns[kept++] = table->columns[c];
    }
    header->width = kept;
    table->cell_capacity = table->rows * kept;
    table->knows_ids = false;
}

void table_drop_columns(Table *table, const bool *is_dropped)
{
    const size_t width = table->header.width;
    for (size_t cell = 0, kept = 0; cell < table->rows * width; cell++)
        if (!is_dropped[cell % width])
            table->cells[kept++] = table->cells[cell];
    table_forget_columns(table, is_dropped);
}

void table_free(Table *table)
{
    free_names(table->header.names, table->header.width);
    free_names(table->reasons, table->rows);
    FREE_ALL(table->header.taken, table->columns, table->cells, table->lines, table->numbers);
    buffer_free(&table->texts);
}

size_t table_row_length(const Table *table, size_t row)
{
    size_t length = table->header.width;
    while (length > 0 && cell_at(table, row, length - 1) == ABSENT_CELL)
        length--;
    return length;
}

void table_refuse_short_rows(const Table *table)
{
    for (size_t row = 0; row < table->rows; row++)
        if (table_row_length(table, row) < table->header.width)
            refuse_ragged_row(table->header.file, table->lines[row], table_row_length(table, row),
                              table->header.width);
}

Text table_text(const Table *table, size_t row, size_t column, Scratch *scratch)
{
    const Cell cell = cell_at(table, row, column);
    if (cell & TEXT_BIT)
        return text_of(table->texts.bytes + (cell ^ TEXT_BIT));
    const char *end = format_decimal(scratch->bytes, unpack(cell));
    return (Text){scratch->bytes, (size_t)(end - scratch->bytes)};
}

bool table_is_blank(const Table *table, size_t row, size_t column)
{
    Scratch scratch;
    if (!(cell_at(table, row, column) & TEXT_BIT))
        return false;
    const Text text = text_trim(table_text(table, row, column, &scratch));
    return text.length == 0 ||
           (table->columns[column].words == table->columns[column].nulls && is_null_word(text));
}

bool table_is_numeric(const Table *table, size_t column)
{
    const Column *facts = &table->columns[column];
    const size_t numbers = table->earlier_rows + table->rows - facts->blanks - facts->words;
    return numbers > 0 && numbers >= facts->words && !facts->has_codes;
}

void refuse_cell(const Table *table, size_t row, size_t column, const char *complaint)
{
    Scratch scratch;
    const Text text = table_text(table, row, column, &scratch);
    die("%s:%zu: column \"%.*s\": \"%.*s\" %s", table->header.file, table->lines[row],
        SHOWN(text_of(table->header.names[column])), SHOWN(text), complaint);
}

static double parse_cell(const Table *table, size_t row, size_t column, const char **complaint)
{
    Scratch scratch;
    const Text text = table_text(table, row, column, &scratch);
    Text bare = text_trim(text);
    const bool is_percentage = text_take_suffix(&bare, "%");
    const char mark = table->columns[column].decimal_mark;
    double value = 0;
    if (!mark && number_form(bare) == DOUBTFUL_COMMA)
        refuse_cell(table, row, column,
                    *table->header.side
                        ? "may have a decimal comma or a mark between thousands; write it plainly"
                        : "may have a decimal comma or a mark between thousands; give "
                          "--decimal comma or --decimal point");
    if (!(is_percentage ? percentage_parse : number_parse)(text, mark ? mark : '.', &value)) {
        *complaint = number_form(bare) == NOT_A_NUMBER ? "is not a number"
                     : mark == ','                     ? "is not a number with a decimal comma"
                                                       : "is not a number with a decimal point";
        return NAN;
    }
    if (fabs(value) > LARGEST_INPUT)
        refuse_cell(table, row, column, "is over the limit of 1e100");
    return value;
}

static bool is_plain_number(Cell cell, const Column *column)
{
    return !(cell & TEXT_BIT) && (column->decimal_mark != ',' || unpack(cell).decimals == 0);
}

double table_try_number(const Table *table, size_t row, size_t column, const char **complaint)
{
    const Cell cell = cell_at(table, row, column);
    return is_plain_number(cell, &table->columns[column])
               ? decimal_value(unpack(cell))
               : parse_cell(table, row, column, complaint);
}

double table_number(const Table *table, size_t row, size_t column)
{
    const char *complaint = NULL;
    const double value = table_try_number(table, row, column, &complaint);
    if (complaint)
        refuse_cell(table, row, column, complaint);
    return value;
}

// Beside 999, a number such as 1.299 is likelier to have a mark between thousands than decimals.
static bool may_have_thousands(const Table *table, size_t column)
{
    const Column *facts = &table->columns[column];
    const unsigned doubtful = facts->decimal_mark == ',' ? DOUBTFUL_COMMA : DOUBTFUL_POINT;
    if (table->is_mark_proven || facts->forms != (ANY_MARK | doubtful))
        return false;
    double largest = 0;
    for (size_t row = 0; row < table->rows; row++) {
        Scratch scratch;
        if (number_form(table_text(table, row, column, &scratch)) == ANY_MARK)
            largest = fmax(largest, table_number(table, row, column));
    }
    return largest >= 100 && largest < 1000;
}

void table_mark_read(Table *table, size_t column)
{
    Column *facts = &table->columns[column];
    const bool is_side_file = *table->header.side;
    if (!facts->was_read && facts->decimal_mark == ',' &&
        (is_side_file || !table->header.options->format.decimal_mark) &&
        (facts->forms & (DOUBTFUL_POINT | NEEDS_COMMA)) == DOUBTFUL_POINT)
        warn("%s: column \"%s\": its points are read as marks between thousands; if they are "
             "decimal points, %s",
             table->header.file, table->header.names[column],
             is_side_file ? "save it with commas or tabs between fields" : "give --decimal point");
    if (!facts->was_read && (is_side_file || !table->header.options->format.decimal_mark) &&
        may_have_thousands(table, column))
        warn("%s: column \"%s\": its %s are read as decimal marks; if they part thousands, %s",
             table->header.file, table->header.names[column],
             facts->decimal_mark == ',' ? "commas" : "points",
             is_side_file                 ? "save it without them"
             : facts->decimal_mark == ',' ? "give --decimal point"
                                          : "give --decimal comma");
    if (!facts->was_read && facts->percentages > 0 &&
        facts->blanks + facts->words < table->earlier_rows + table->rows)
        warn("%s: column \"%s\" has percentages beside plain numbers; 5%% is read as 0.05",
             table->header.file, table->header.names[column]);
    facts->was_read = true;
}

double *table_numbers(Table *table, size_t column)
{
    double *values = NEW(double, table->rows);
    for (size_t row = 0; row < table->rows; row++)
        values[row] = table_number(table, row, column);
    table_mark_read(table, column);
    return values;
}

static double unusual_number(const Table *table, size_t row, size_t column)
{
    Scratch scratch;
    const Text text = text_trim(table_text(table, row, column, &scratch));
    if (means_no_value(text))
        return NAN;
    return number_is_infinity(text) ? INFINITY : table_number(table, row, column);
}

bool table_is_plain(const Table *table, size_t row, size_t column)
{
    return is_plain_number(cell_at(table, row, column), &table->columns[column]);
}

double table_optional_number(const Table *table, size_t row, size_t column)
{
    return table_is_plain(table, row, column) ? decimal_value(unpack(cell_at(table, row, column)))
                                              : unusual_number(table, row, column);
}

// The fast path; false unless all cells are plain numbers that a double holds exactly.
VECTORIZED static bool convert_plain_cells(const Cell *restrict cells, size_t count,
                                           double *restrict values)
{
    static const double POWERS[32] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,
                                      1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19};
    const Cell mantissa = ((Cell)1 << 52) - 1, digits = ((Cell)1 << DECIMAL_BITS) - 1;
    const Cell two_to_the_52 = (Cell)(1023 + 52) << 52;
    Cell obstacles = 0;
    for (size_t c = 0; c < count; c++) {
        const Cell bits = (cells[c] & mantissa) | two_to_the_52;
        double shifted = 0;
        memcpy(&shifted, &bits, sizeof shifted);
        values[c] = (shifted - 0x1p52) / POWERS[cells[c] >> DECIMAL_BITS & 31];
        obstacles |= cells[c];
    }
    return !(obstacles & (TEXT_BIT | MINUS_BIT | (digits ^ mantissa)));
}

bool table_plain_numbers(const Table *table, size_t row, size_t first_column, size_t count,
                         double *values)
{
    return !table->has_decimal_commas &&
           convert_plain_cells(table->cells + row * table->header.width + first_column, count,
                               values);
}
