#include "square_shape.h"

#include "base/memory.h"
#include "base/message.h"
#include "base/sort.h"
#include "headings.h"
#include "table/ids.h"
#include "table/number.h"
#include "table/r_and_pandas.h"

#include <math.h>

// How the names of a table's last columns match the ids in one of its columns.
typedef struct {
    size_t id_column;
    size_t matches;                   // columns named after a row
    size_t first_column, last_column; // of those
    size_t stray_column;              // one after it that names no row, or NONE
    size_t lone_row;                  // a row that no column names, or NONE
} Match;

static Match match_names(const Table *table, size_t id_column)
{
    const Header *header = &table->header;
    Match match = {id_column, 0, NONE, NONE, NONE, NONE};
    Dictionary ids = {0}, names = {0};
    Scratch scratch;
    for (size_t row = 0; row < table->rows; row++)
        dictionary_add(&ids, row_id(table, id_column, row, &scratch));
    size_t stray = NONE;
    for (size_t c = header->width; c-- > id_column + 1 && names.count < ids.count;) {
        const Text name = text_of(header->names[c]);
        if (dictionary_find(&ids, name) == NONE) {
            stray = c;
        } else {
            dictionary_add(&names, name);
            match.last_column = match.matches++ ? match.last_column : c;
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

static Match best_match(Table *table)
{
    Header *header = &table->header;
    Match best = {.id_column = NONE};
    // Without a header, columns have numbers, and ids that are numbers would match by chance.
    if (header->options->format.no_header && !*header->side)
        return best;
    const char *name = assigned_name(header, "id");
    if (name)
        return *name ? match_names(table, optional_column(header, "id")) : best;
    const size_t indices = count_index_columns(table);
    for (size_t c = 0; c < header->width; c++)
        if (c <= indices || text_is_among(text_of(header->names[c]), "id,name,branch")) {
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
    if (match->stray_column != NONE && !table_is_numeric(table, match->stray_column))
        die("%s: the table is nearly a distance matrix; move the column \"%.*s\" before the "
            "distances",
            header->file, SHOWN(text_of(header->names[match->stray_column])));
    if (match->stray_column != NONE)
        die("%s: the table is nearly a distance matrix, but the column \"%.*s\" has no row; if it "
            "holds points, give --columns",
            header->file, SHOWN(text_of(header->names[match->stray_column])));
}

static Text without_number(Text name)
{
    while (name.length > 0 && is_digit(name.bytes[name.length - 1]))
        name.length--;
    return name;
}

static bool are_numbered_alike(const Header *header, size_t column, size_t other)
{
    const Text name = text_of(header->names[column]), stem = without_number(name);
    return stem.length < name.length &&
           text_equal(stem, without_number(text_of(header->names[other])));
}

// Columns before the distances are ordinary, but "p1" before "p2" has lost its row.
static void refuse_lost_first_row(const Table *table, const Match *match)
{
    const size_t before = match->first_column - 1;
    if (before != match->id_column && table_is_numeric(table, before) &&
        are_numbered_alike(&table->header, before, before + 1))
        refuse_near_matrix(table, &(Match){.stray_column = before, .lone_row = NONE});
}

// NaN if it is none.
static double number_at(const Table *table, size_t row, size_t column)
{
    return table_try_number(table, row, column, &(const char *){NULL});
}

// Whether the column could hold the distances to one more place, by the triangle inequality with
// the first one. Routes are allowed some slack.
static bool fits_triangles(const Table *table, const Match *match, size_t column)
{
    const Text first_name = text_of(table->header.names[match->first_column]);
    size_t first = 0;
    while (!text_equal(first_name, row_id(table, match->id_column, first, &(Scratch){0})))
        first++;
    const double a = number_at(table, first, column);
    size_t misfits = 0;
    for (size_t row = 0; row < table->rows; row++) {
        const double b = number_at(table, row, column),
                     c = number_at(table, row, match->first_column);
        misfits += 2 * MAX(MAX(a, b), c) > 1.1 * (a + b + c) || b < 0;
    }
    return 10 * misfits < table->rows;
}

static bool has_ordinary_name(const Header *header, size_t column)
{
    Headings headings = headings_of(header);
    const bool is_known = has_word(&headings, column,
                                   "lat,latitude,lon,long,lng,longitude,x,y,demand,weight,quantity,"
                                   "qty,population,capacity,group");
    headings_free(&headings);
    return is_known || header->taken[column];
}

// Columns after the distances are ordinary too, unless the first has lost its row, as in a file
// that was cut off.
static bool ends_in_ordinary_columns(const Table *table, const Match *match)
{
    const Header *header = &table->header;
    const size_t after = match->last_column + 1;
    if (match->matches < 2 || match->lone_row != NONE ||
        after != match->first_column + table->rows || after == header->width)
        return false;
    if (!table_is_numeric(table, after) || has_ordinary_name(header, after))
        return true;
    if (are_numbered_alike(header, after, after - 1) || fits_triangles(table, match, after))
        return false;
    warn("%s: column \"%.*s\" names no row, and is taken for an ordinary one; moving it before the "
         "distances confirms that",
         header->file, SHOWN(text_of(header->names[after])));
    return true;
}

static bool is_zero(Text text)
{
    double value = NAN;
    return (number_parse(text, '.', &value) || number_parse(text, ',', &value)) && value == 0;
}

static bool is_zero_or_blank(const Table *table, size_t row, size_t column)
{
    Scratch scratch;
    return table_is_blank(table, row, column) || is_zero(table_text(table, row, column, &scratch));
}

// Its first row would pass for a header, and its first column for the ids.
static void refuse_headless_matrix(const Table *table)
{
    const Header *header = &table->header;
    bool is_headless = header->width == table->rows + 1 && is_zero(text_of(header->names[0]));
    for (size_t row = 0; is_headless && row < table->rows; row++)
        is_headless = is_zero_or_blank(table, row, row + 1);
    if (is_headless && table->rows > 1)
        refuse_data_as_header(header);
}

// R and pandas rename columns, but zeros on the diagonal, with few beside it, still tell.
static bool has_zero_diagonal(const Table *table, size_t first)
{
    const Header *header = &table->header;
    const size_t order = table->rows;
    if (order < 3 || header->width < order)
        return false;
    size_t zeros_beside = 0;
    for (size_t row = 0; row < order; row++) {
        const size_t column = first + row;
        if (!is_zero_or_blank(table, row, column) || header->taken[column] ||
            plays_role(header, column, "y") || plays_role(header, column, "lon"))
            return false;
        zeros_beside += row > 0 && is_zero_or_blank(table, row, column - 1) &&
                        is_zero_or_blank(table, row - 1, column);
    }
    return 4 * zeros_beside < order;
}

// As many numeric columns as rows, and one zero in each of them and in each row.
static void refuse_shuffled_matrix(const Table *table)
{
    const size_t order = table->rows;
    bool *has_zero = NEW(bool, order), is_shuffled = order >= 4 && order <= table->header.width;
    size_t columns = 0;
    for (size_t c = table->header.width; c-- > 0 && columns < order && is_shuffled;) {
        if (!table_is_numeric(table, c))
            continue;
        size_t zeros = 0;
        for (size_t row = 0; row < order; row++)
            if (is_zero_or_blank(table, row, c)) {
                zeros += 1 + has_zero[row];
                has_zero[row] = true;
            }
        is_shuffled = zeros == 1;
        columns++;
    }
    free(has_zero);
    if (is_shuffled && columns == order)
        die("%s: the table is nearly a distance matrix, but its last columns are not named after "
            "its rows; if it holds points, give --columns",
            table->header.file);
}

static SquareShape shape_by_names(const Table *table, const Match *match)
{
    Dictionary ids = distinct_ids(table, match->id_column);
    refuse_near_matrix(table, match);
    if (match->matches != table->rows)
        die("%s: two distance columns have the same name", table->header.file);
    const SquareShape shape = {match->first_column, match->id_column, NEW(size_t, table->rows)};
    for (size_t c = 0; c < table->rows; c++)
        shape.row_of_column[c] =
            dictionary_find(&ids, text_of(table->header.names[shape.first_column + c]));
    dictionary_free(&ids);
    refuse_lost_first_row(table, match);
    return shape;
}

static bool restore_matrix_headings(Table *table)
{
    if (table->rows < 2 || table->rows >= table->header.width)
        return false;
    const size_t column = count_index_columns(table);
    Dictionary ids = {0};
    Scratch scratch;
    for (size_t row = 0; row < table->rows; row++)
        dictionary_add(&ids, row_id(table, column, row, &scratch));
    const bool is_restored = ids.count == table->rows && restore_headings(&table->header, &ids);
    dictionary_free(&ids);
    return is_restored;
}

// Its first column: at the table's end, or between the ids and an ordinary column. Else NONE.
static size_t find_zero_diagonal(const Table *table)
{
    const size_t width = table->header.width, order = table->rows;
    if (width >= order && has_zero_diagonal(table, width - order))
        return width - order;
    return width > order + 1 && !table_is_numeric(table, 0) && has_zero_diagonal(table, 1) &&
                   has_ordinary_name(&table->header, order + 1) && table->columns[1].forms
               ? 1
               : NONE;
}

SquareShape find_square_shape(Table *table)
{
    refuse_headless_matrix(table);
    if (restore_matrix_headings(table))
        warn("%s: the columns are named after the rows as R spells them, so this is a matrix; if "
             "it holds points, give --columns",
             table->header.file);
    Match match = best_match(table);
    if (ends_in_ordinary_columns(table, &match))
        match.stray_column = NONE;
    const bool names_all_rows =
        match.matches > 0 && match.lone_row == NONE && match.stray_column == NONE;
    if (names_all_rows && match.matches >= MIN(table->rows, 2))
        return shape_by_names(table, &match);
    const size_t first = find_zero_diagonal(table);
    if (first != NONE) {
        if (first > 0 && !table->header.options->format.no_header)
            warn("%s: the last columns are not named after the rows, but their zero diagonal shows "
                 "a matrix; if the table holds points, give --columns",
                 table->header.file);
        return (SquareShape){first, first == 1 && !table->header.taken[0] ? 0 : NONE,
                             new_sequence(table->rows)};
    }
    if (match.matches >= 2 && (match.stray_column == NONE || 2 * match.matches >= table->rows))
        return shape_by_names(table, &match);
    refuse_shuffled_matrix(table);
    return (SquareShape){0};
}
