#include "square.h"

#include "base/memory.h"
#include "base/message.h"
#include "given.h"
#include "square_shape.h"

#include <math.h>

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

// Each row's numbers overwrite cells that have been read, which halves the memory. Until the table
// is narrowed, its other cells are in `kept`. Returns whether any distance is missing.
static bool convert_in_place(Table *table, const GivenCells *cells, const SquareShape *shape,
                             const size_t *lengths, Cell *kept)
{
    const size_t order = table->rows, width = table->header.width, first = shape->first_column;
    double *line = NEW(double, order), *ordered = NEW(double, order);
    bool has_gaps = false;
    for (size_t row = 0; row < order; row++, kept += width - order) {
        has_gaps |= !read_given(cells, row, first, order, line);
        align_upper_triangle(lengths, order, row, line);
        for (size_t c = 0; c < order; c++)
            ordered[shape->row_of_column[c]] = line[c];
        COPY(kept, table->cells + row * width, first);
        COPY(kept + first, table->cells + row * width + first + order, width - order - first);
        memcpy(table->cells + row * order, ordered, order * sizeof *ordered);
    }
    FREE_ALL(line, ordered);
    return has_gaps;
}

// Whether all on one side of the diagonal is missing, or all is zero.
static bool side_is_all(const double *values, size_t order, bool upper, double filler)
{
    for (size_t i = 0; i < order; i++)
        for (size_t j = upper ? i + 1 : 0; j < (upper ? order : i); j++)
            if (isnan(filler) ? !isnan(values[i * order + j]) : values[i * order + j] != filler)
                return false;
    return true;
}

static void mirror_onto(double *values, size_t order, bool upper)
{
    for (size_t i = 0; i < order; i++)
        for (size_t j = upper ? i + 1 : 0; j < (upper ? order : i); j++)
            values[i * order + j] = values[j * order + i];
}

// False if the matrix is no triangle.
static bool complete_triangle(const Table *table, double *values)
{
    const size_t order = table->rows;
    for (size_t side = 0; side < 2; side++)
        if (side_is_all(values, order, side, NAN)) {
            mirror_onto(values, order, side);
            return true;
        }
    const bool upper_is_zero = side_is_all(values, order, true, 0);
    if (order >= 3 && upper_is_zero != side_is_all(values, order, false, 0)) {
        warn("%s: one triangle of the matrix is all zeros, and is taken for empty",
             table->header.file);
        mirror_onto(values, order, upper_is_zero);
    }
    return false;
}

// A row that ends early has more likely been cut off than found no routes.
static void refuse_cut_rows(const Table *table, const SquareShape *shape, const size_t *lengths,
                            bool is_triangle)
{
    const size_t order = table->rows;
    const bool shrinks = lengths[0] > lengths[order - 1];
    for (size_t row = 0; row < order; row++)
        if (lengths[row] < (!is_triangle ? order - (row == order - 1)
                            : shrinks    ? order - 1 - row
                                         : row))
            die("%s:%zu: column \"%.*s\": the distance is missing; write inf if there is no "
                "way",
                table->header.file, table->lines[row],
                SHOWN(text_of(table->header.names[shape->first_column + lengths[row]])));
}

static void settle_cells(GivenCells *cells, const SquareShape *shape, double *values)
{
    const Table *table = cells->table;
    for (size_t row = 0; row < table->rows; row++)
        for (size_t c = 0; c < table->rows; c++) {
            double *value = &values[row * table->rows + shape->row_of_column[c]];
            if (shape->row_of_column[c] == row)
                *value = isnan(*value) ? 0 : *value;
            else if (!(*value >= 0))
                *value = settle_given(
                    cells, *value,
                    (CellName){table->lines[row], table->header.names[shape->first_column + c]});
        }
}

// A filler would be the same all along it, and a zone's inner distance the least of its row.
static void doubt_diagonal(const Table *table, const double *values)
{
    const size_t order = table->rows;
    size_t far = 0;
    bool varies = false;
    for (size_t row = 0; row < order; row++) {
        const double *line = values + row * order, own = line[row];
        bool has_nearer = false;
        for (size_t other = 0; other < order && own > 0 && isfinite(own) && !has_nearer; other++)
            has_nearer = line[other] < own;
        far += has_nearer;
        varies |= own != *values;
    }
    if (varies && 3 * far > order)
        warn("%s: the rows and columns look like two sets, as places are far from themselves, but "
             "count as one; if the columns are sites, give them to capclust with --sites",
             table->header.file);
}

// With no other column, the rows are called as the columns are.
static Table named_rows(const Table *table)
{
    Table rows = table_like(table, (const char *[]){"id"}, 1);
    for (size_t row = 0; row < table->rows; row++)
        table_add_row(&rows, (Text[]){text_of(table->header.names[row])}, 1, table->lines[row]);
    return rows;
}

static void forget_distance_columns(Table *table, const SquareShape *shape)
{
    if (table->header.width == table->rows) {
        const Table rows = named_rows(table);
        table_free(table);
        *table = rows;
    } else {
        bool *is_dropped = NEW(bool, table->header.width);
        memset(is_dropped + shape->first_column, true, table->rows);
        table_forget_columns(table, is_dropped);
        free(is_dropped);
    }
    table->knows_ids = shape->id_column != NONE;
    table->id_column = shape->id_column;
}

Matrix take_square_matrix(Table *table, const DistanceOptions *options)
{
    const SquareShape shape = find_square_shape(table);
    if (!shape.row_of_column)
        return (Matrix){0};
    const size_t order = table->rows;
    size_t *lengths = NEW(size_t, order);
    for (size_t row = 0; row < order; row++)
        lengths[row] =
            CLAMP(table_row_length(table, row), shape.first_column, shape.first_column + order) -
            shape.first_column;
    GivenCells cells = given_cells(table, options);
    Cell *kept = NEW(Cell, order * (table->header.width - order));
    const bool has_gaps = convert_in_place(table, &cells, &shape, lengths, kept);
    double *values = (void *)table->cells;
    table->cells = kept;
    refuse_cut_rows(table, &shape, lengths, complete_triangle(table, values));
    // With --no-route 0, a place can still be reached from itself.
    for (size_t row = 0; cells.no_route == 0 && row < order; row++)
        values[row * (order + 1)] = 0;
    if (has_gaps)
        settle_cells(&cells, &shape, values);
    const Matrix matrix = matrix_of(values, order);
    if (!has_gaps && matrix.has_negatives)
        settle_cells(&cells, &shape, values);
    warn_of_given(&cells);
    doubt_diagonal(table, values);
    forget_distance_columns(table, &shape);
    FREE_ALL(shape.row_of_column, lengths);
    return matrix;
}
