#include "square.h"

#include "ids.h"
#include "memory.h"
#include "message.h"

#include <math.h>

// How the names of a table's last columns match the ids in one of its columns.
typedef struct {
    size_t id_column;
    size_t matches;      // columns named after a row
    size_t first_column; // the first of those
    size_t stray_column; // one after it that names no row, or NONE
    size_t lone_row;     // a row that no column names, or NONE
} Match;

static Match match_names(const Table *table, size_t id_column)
{
    const Header *header = &table->header;
    const size_t leftmost = id_column == NONE ? 0 : id_column + 1;
    Match match = {id_column, 0, NONE, NONE, NONE};
    Dictionary ids = {0}, names = {0};
    Scratch scratch;
    for (size_t row = 0; row < table->rows; row++)
        dictionary_add(&ids, row_id(table, id_column, row, &scratch));
    size_t stray = NONE;
    for (size_t c = header->width; c-- > leftmost && names.count < ids.count;) {
        const Text name = text_of(header->names[c]);
        if (dictionary_find(&ids, name) == NONE) {
            stray = c;
        } else {
            dictionary_add(&names, name);
            match.matches++;
            match.first_column = c;
            match.stray_column = stray;
        }
    }
    for (size_t row = 0; row < table->rows && match.lone_row == NONE; row++)
        if (dictionary_find(&names, row_id(table, id_column, row, &scratch)) == NONE)
            match.lone_row = row;
    dictionary_free(&ids);
    dictionary_free(&names);
    return match;
}

// With no ids, the names 1, 2, 3 say little: the diagonal must be empty or zero too.
static bool is_bare_square(const Table *table)
{
    if (table->rows != table->header.width || table->rows < 2)
        return false;
    for (size_t row = 0; row < table->rows; row++) {
        Scratch scratch;
        const Text text = row_id(table, row, row, &scratch);
        double value = 0;
        if (text.length > 0 && !number_parse(text, '.', &value) && !number_parse(text, ',', &value))
            return false;
        if (value != 0)
            return false;
    }
    return match_names(table, NONE).lone_row == NONE;
}

static Match best_match(Table *table)
{
    Header *header = &table->header;
    const char *name = assigned_name(header, "id");
    if (is_bare_square(table) && !(name && *name))
        return match_names(table, NONE);
    Match best = {.id_column = NONE};
    // Without a header, columns have numbers, and ids that are numbers would match by chance.
    if (header->options->format.no_header)
        return best;
    if (name)
        return match_names(table, optional_column(header, "id"));
    for (size_t c = 0; c < header->width; c++)
        if (c == 0 || text_is_among(text_of(header->names[c]), "id,name,branch")) {
            const Match match = match_names(table, c);
            best = match.matches > best.matches ? match : best;
        }
    return best;
}

static void refuse_near_matrix(const Table *table, const Match *match)
{
    const Header *header = &table->header;
    Scratch scratch;
    if (match->lone_row != NONE) {
        const Text id = row_id(table, match->id_column, match->lone_row, &scratch);
        die("%s:%zu: the table is nearly a distance matrix, but the row \"%.*s\" has no column; "
            "if it holds points, give --columns",
            header->file, table->lines[match->lone_row], SHOWN(id));
    }
    if (match->stray_column != NONE)
        die("%s: the table is nearly a distance matrix, but the column \"%.*s\" has no row; if it "
            "holds points, give --columns",
            header->file, SHOWN(text_of(header->names[match->stray_column])));
}

// Rows that get shorter down the table are an upper triangle, and end at the last column.
static void align_upper_triangle(const size_t *lengths, size_t order, size_t row, double *values)
{
    const size_t count = lengths[row];
    if (lengths[0] <= lengths[order - 1] || lengths[order - 1] > 1 || count + row > order)
        return;
    memmove(values + order - count, values, count * sizeof *values);
    for (size_t c = 0; c < order - count; c++)
        values[c] = NAN;
}

// Each row's numbers overwrite cells that have been read, which halves the memory.
static double *convert_in_place(Table *table, size_t first, const size_t *row_of_column)
{
    const size_t order = table->rows, width = table->header.width;
    Cell *kept = NEW(Cell, order * first);
    double *line = NEW(double, order), *ordered = NEW(double, order);
    size_t *lengths = NEW(size_t, order);
    for (size_t row = 0; row < order; row++)
        lengths[row] = MAX(table_row_length(table, row), first) - first;
    for (size_t row = 0; row < order; row++) {
        table_distances(table, row, first, order, line);
        align_upper_triangle(lengths, order, row, line);
        for (size_t c = 0; c < order; c++)
            ordered[row_of_column[c]] = line[c];
        COPY(kept + row * first, table->cells + row * width, first);
        memcpy(table->cells + row * order, ordered, order * sizeof *ordered);
    }
    free(line);
    free(ordered);
    free(lengths);
    return table_narrow(table, first, kept);
}

static bool side_is_empty(const double *values, size_t order, bool upper)
{
    for (size_t i = 0; i < order; i++)
        for (size_t j = upper ? i + 1 : 0; j < (upper ? order : i); j++)
            if (!isnan(values[i * order + j]))
                return false;
    return true;
}

// Only a triangle has gaps: one empty cell in a full matrix is more likely a mistake.
static void fill_gaps(const Table *table, const Dictionary *ids, double *values)
{
    const size_t order = table->rows;
    const bool is_triangle =
        side_is_empty(values, order, true) || side_is_empty(values, order, false);
    for (size_t i = 0; i < order; i++)
        for (size_t j = 0; j < order; j++) {
            double *value = &values[i * order + j];
            if (isnan(*value) && (i == j || is_triangle))
                *value = i == j ? 0 : values[j * order + i];
            if (isnan(*value))
                die("%s:%zu: column \"%.*s\": the distance is missing; write inf if there is no "
                    "way",
                    table->header.file, table->lines[i], SHOWN(dictionary_text(ids, j)));
        }
}

static Text without_number(Text name)
{
    while (name.length > 0 && name.bytes[name.length - 1] >= '0' &&
           name.bytes[name.length - 1] <= '9')
        name.length--;
    return name;
}

// Columns before the distances are ordinary, but "p1" before "p2" has lost its row.
static void refuse_lost_first_row(const Table *table, const Match *match)
{
    const size_t before = match->first_column - 1;
    if (match->first_column == 0 || before == match->id_column || !table_is_numeric(table, before))
        return;
    const Text name = text_of(table->header.names[before]), stem = without_number(name);
    if (stem.length < name.length &&
        text_equal(stem, without_number(text_of(table->header.names[before + 1]))))
        refuse_near_matrix(table, &(Match){.stray_column = before, .lone_row = NONE});
}

Matrix take_square_matrix(Table *table)
{
    const Match match = best_match(table);
    const bool is_whole = match.matches == table->rows && match.stray_column == NONE;
    const bool is_near =
        match.matches >= 2 && (match.stray_column == NONE || 2 * match.matches >= table->rows);
    if (match.matches == 0 || !(is_whole || is_near))
        return (Matrix){0};
    Dictionary ids = distinct_ids(table, match.id_column);
    refuse_near_matrix(table, &match);
    if (match.matches != table->rows)
        die("%s: two distance columns have the same name", table->header.file);
    refuse_lost_first_row(table, &match);

    size_t *row_of_column = NEW(size_t, table->rows);
    for (size_t c = 0; c < table->rows; c++)
        row_of_column[c] =
            dictionary_find(&ids, text_of(table->header.names[match.first_column + c]));
    double *values = convert_in_place(table, match.first_column, row_of_column);
    fill_gaps(table, &ids, values);
    table->knows_ids = true;
    table->id_column = match.id_column;
    free(row_of_column);
    dictionary_free(&ids);
    return matrix_of(values, table->rows);
}
