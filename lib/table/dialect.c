#include "dialect.h"

#include "number.h"
#include "record.h"

enum { SAMPLE_RECORDS = 200, SAMPLE_LINES = 100000, MOST_TITLES = 30, FIELDS_EXAMINED = 64 };

// What the guess needs to know of a record that is not empty.
typedef struct {
    size_t offset, line;
    size_t count;  // fields
    size_t width;  // fields up to the last that is filled
    size_t filled; // fields that are not blank
    uint64_t numbers, units,
        brackets;   // a bit for each of the first fields: a number, a bare unit, one in brackets
    bool has_words; // other than units, after the first field
    bool has_number, starts_with_number, starts_empty, starts_quoted;
    bool follows_empty_line, names_ids;
} Shape;

typedef struct {
    Shape shapes[SAMPLE_RECORDS];
    size_t count;
} Sample;

static bool is_bracketed_unit(Text text)
{
    return text.length > 2 && text.length < 20 && strchr("[(", *text.bytes) &&
           strchr("])", text.bytes[text.length - 1]) && !is_digit(text.bytes[1]) &&
           !is_digit(text.bytes[2]);
}

// These must have this case, since M and L are sizes.
static bool is_bare_unit(Text text)
{
    static const char *const UNITS[] = {"m",
                                        "km",
                                        "mi",
                                        "ft",
                                        "m2",
                                        "m3",
                                        "m²",
                                        "m³",
                                        "g",
                                        "kg",
                                        "t",
                                        "lb",
                                        "l",
                                        "s",
                                        "min",
                                        "h",
                                        "pcs",
                                        "%",
                                        "°",
                                        "deg",
                                        "degrees",
                                        "degrees_north",
                                        "degrees_east",
                                        "EUR",
                                        "USD",
                                        "GBP",
                                        "CHF",
                                        "€",
                                        "$",
                                        "£"};

    for (size_t u = 0; u < LENGTH(UNITS); u++)
        if (text_equal(text, text_of(UNITS[u])))
            return true;
    return false;
}

static Shape shape_of(const Record *record)
{
    Shape shape = {.count = record->count,
                   .width = record_width(record),
                   .starts_with_number = number_form(record->fields[0]) != NOT_A_NUMBER,
                   .starts_empty = text_trim(record->fields[0]).length == 0,
                   .starts_quoted = record->starts_quoted};
    shape.names_ids = text_is_among(record->fields[0], "id,name,branch,store");
    for (size_t f = 0; f < shape.width; f++) {
        const Text field = text_trim(record->fields[f]);
        shape.filled += field.length > 0;
        if (f >= FIELDS_EXAMINED || field.length == 0)
            continue;
        if (number_form(field) != NOT_A_NUMBER)
            shape.numbers |= (uint64_t)1 << f;
        else if (is_bracketed_unit(field))
            shape.brackets |= (uint64_t)1 << f;
        else if (!shape.has_words && is_bare_unit(field))
            shape.units |= (uint64_t)1 << f;
        else
            shape.has_words |= f > 0 && !text_is_among(field, "-");
    }
    shape.has_number = shape.numbers != 0;
    return shape;
}

static void take_sample(Sample *sample, Text lines, char delimiter)
{
    Record record = {0};
    bool after_empty = false;
    sample->count = 0;
    for (size_t offset = 0, line = 0;
         offset < lines.length && line < SAMPLE_LINES && sample->count < SAMPLE_RECORDS;) {
        if (record_split(&record, text_after(lines, offset), delimiter) != SPLIT_DONE)
            break;
        Shape shape = shape_of(&record);
        shape.offset = offset;
        shape.line = line;
        shape.follows_empty_line = after_empty;
        after_empty = shape.filled == 0;
        if (!after_empty)
            sample->shapes[sample->count++] = shape;
        offset += record.bytes;
        line += record.lines;
    }
    record_free(&record);
}

// The true delimiter splits the header and all the rows below it; a decimal comma or a semicolon in
// a remark spares the header. Blanks are in titles and names too, so they must split evenly.
static size_t longest_split_run(const Sample *sample, char delimiter, bool has_header)
{
    size_t longest = 0, run = 0;
    for (size_t r = 0; r < sample->count; r++) {
        const Shape *shape = &sample->shapes[r];
        if (shape->count < 2 ||
            (delimiter == BLANKS_DELIMITER && run > 1 && shape->count != shape[-1].count &&
             shape->count != shape[-1].count + 1 && shape->count + 1 != shape[-1].count))
            run = 0;
        const bool can_head = r == 0 || !has_header || !shape->starts_with_number;
        if (shape->count >= 2 && (run > 0 || can_head))
            run++;
        if (delimiter != BLANKS_DELIMITER || shape->has_number || shape->starts_quoted ||
            sample->count == 1)
            longest = MAX(longest, run);
    }
    return longest;
}

static char guess_delimiter(Text lines, bool has_header)
{
    static const char candidates[] = {'\t', ';', ',', '|', BLANKS_DELIMITER};
    char best = NO_DELIMITER;
    size_t best_run = 0;
    Sample sample;
    for (size_t c = 0; c < LENGTH(candidates); c++) {
        take_sample(&sample, lines, candidates[c]);
        const size_t run = longest_split_run(&sample, candidates[c], has_header);
        // A single split line is a title over one column, unless there is hardly more.
        if (run > best_run && (run > 1 || sample.count <= 2 || candidates[c] == '\t')) {
            best = candidates[c];
            best_run = run;
        }
        // A wrong one makes more records, where quoted cells have several lines.
        if ((best == '\t' && 2 * run > sample.count) ||
            (best == candidates[c] && run > 1 && run == sample.count))
            break;
    }
    return best;
}

// How many fields a row fills, judged by the fullest in the sample's lower half.
static size_t usual_fill(const Sample *sample)
{
    size_t most = 0;
    for (size_t r = sample->count / 2; r < sample->count; r++)
        most = MAX(most, sample->shapes[r].filled);
    return most;
}

static bool is_full(const Shape *shape, size_t fill)
{
    return shape->filled + shape->starts_empty >= fill;
}

// Titles are shorter than the table or stand apart from it, and a header is made of words.
static size_t find_header(const Sample *sample)
{
    const size_t fill = usual_fill(sample), limit = MIN(sample->count, MOST_TITLES);
    size_t first_full = 0;
    while (first_full < limit && !is_full(&sample->shapes[first_full], fill))
        first_full++;
    for (size_t r = first_full; r + 1 < limit && fill <= 2; r++) {
        const Shape *shape = &sample->shapes[r];
        if (shape->follows_empty_line && r > 0 && !shape->has_number && shape[1].has_number &&
            is_full(shape, fill))
            return r;
        if (shape->has_number)
            break;
    }
    const Shape *full = &sample->shapes[first_full];
    if (first_full < limit &&
        (!full->has_number || full->names_ids ||
         (first_full > 0 && full->follows_empty_line && full[-1].filled + 2 <= fill)))
        return first_full;
    // Some headings are numbers or are missing, so only a lone field is surely a title.
    for (size_t r = 0; r < limit && fill > 1; r++)
        if (sample->shapes[r].filled + sample->shapes[r].starts_empty > 1)
            return r;
    return 0;
}

static bool lacks_corner(const Sample *sample, size_t header, char delimiter)
{
    const size_t names = sample->shapes[header].count;
    for (size_t r = header + 1; r < sample->count; r++) {
        const Shape *row = &sample->shapes[r];
        const bool could_be_ragged = delimiter != '\t' && delimiter != BLANKS_DELIMITER;
        if (row->width != names + 1 || (could_be_ragged && !row->starts_quoted))
            return false;
    }
    // One row alone may well be ragged, unless it starts with R's quoted row number.
    const Shape *last = &sample->shapes[sample->count - 1];
    return header + (last->starts_quoted && last->starts_with_number ? 1 : 2) < sample->count;
}

static bool has_units_row(const Sample *sample, size_t header)
{
    const Shape *row = &sample->shapes[header + 1];
    return header + 2 < sample->count && !row->has_number &&
           ((row->brackets | (row->has_words ? 0 : row->units)) & row[1].numbers) != 0;
}

static bool has_rowlike_title(const Sample *sample, size_t header)
{
    const size_t fill = usual_fill(sample);
    for (const Shape *title = sample->shapes; title < sample->shapes + header; title++)
        if (title->has_number && title->filled >= MAX(fill, 4) - 1)
            return true;
    return false;
}

// Takes Excel's line that names the delimiter.
static char take_sep_line(Text *lines)
{
    Text rest = *lines, line, name;
    if (!text_next_item(&rest, '\n', &line) || !rest.bytes)
        return 0;
    if (text_take_prefix(&line, "\""))
        text_take_suffix(&line, "\"");
    if (!text_next_item(&line, '=', &name) || !text_is_among(name, "sep") || line.length == 0)
        return 0;
    *lines = rest;
    return *line.bytes;
}

Dialect dialect_guess(Text lines, char delimiter, bool has_header)
{
    Text table = lines;
    const char declared = take_sep_line(&table);
    if (!delimiter)
        delimiter = declared ? declared : guess_delimiter(table, has_header);
    Dialect dialect = {.delimiter = delimiter,
                       .title_bytes = lines.length - table.length,
                       .title_lines = declared != 0};

    Sample sample;
    take_sample(&sample, table, delimiter);
    if (sample.count == 0)
        return dialect;
    const size_t header = has_header ? find_header(&sample) : 0;
    const Shape *top = &sample.shapes[header];
    dialect.title_bytes += top->offset;
    dialect.title_lines += top->line;
    dialect.has_units_row = has_header && has_units_row(&sample, header);
    dialect.has_rowlike_title = has_rowlike_title(&sample, header);
    dialect.header_lacks_corner = has_header && lacks_corner(&sample, header, delimiter);
    for (size_t r = header; r < sample.count; r++)
        dialect.width = MAX(dialect.width, MIN(sample.shapes[r].width, top->count));
    dialect.width += dialect.header_lacks_corner;
    return dialect;
}
