#include "square.h"

#include "base/memory.h"
#include "base/message.h"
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
// is narrowed, those cells are in `kept`. Returns whether any is missing.
static bool convert_in_place(Table *table, const SquareShape *shape, Cell *kept)
{
    const size_t order = table->rows, width = table->header.width, first = shape->first_column;
    double *line = NEW(double, order), *ordered = NEW(double, order);
    size_t *lengths = NEW(size_t, order);
    bool has_gaps = false;
    for (size_t row = 0; row < order; row++)
        lengths[row] = MAX(table_row_length(table, row), first) - first;
    for (size_t row = 0; row < order; row++) {
        has_gaps |= !table_distances(table, row, first, order, line);
        align_upper_triangle(lengths, order, row, line);
        for (size_t c = 0; c < order; c++)
            ordered[shape->row_of_column[c]] = line[c];
        COPY(kept + row * first, table->cells + row * width, first);
        memcpy(table->cells + row * order, ordered, order * sizeof *ordered);
    }
    FREE_ALL(line, ordered, lengths);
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

static void complete_triangle(const Table *table, double *values)
{
    const size_t order = table->rows;
    for (size_t side = 0; side < 2; side++)
        if (side_is_all(values, order, side, NAN)) {
            mirror_onto(values, order, side);
            return;
        }
    const bool upper_is_zero = side_is_all(values, order, true, 0);
    if (order >= 3 && upper_is_zero != side_is_all(values, order, false, 0)) {
        warn("%s: one triangle of the matrix is all zeros, and is taken for empty",
             table->header.file);
        mirror_onto(values, order, upper_is_zero);
    }
}

// An empty cell off the diagonal of a full matrix is more likely a mistake than a meaning.
static void refuse_gaps(const Table *table, const SquareShape *shape, double *values)
{
    const size_t order = table->rows;
    for (size_t row = 0; row < order; row++) {
        double *line = values + row * order;
        line[row] = isnan(line[row]) ? 0 : line[row];
        for (size_t c = 0; c < order; c++)
            if (isnan(line[shape->row_of_column[c]]))
                die("%s:%zu: column \"%.*s\": the distance is missing; write inf if there is no "
                    "way",
                    table->header.file, table->lines[row],
                    SHOWN(text_of(table->header.names[shape->first_column + c])));
    }
}

// With no other column, the rows are called as the columns are.
static Table named_rows(const Table *table)
{
    Table rows = table_like(table, (const char *[]){"id"}, 1);
    for (size_t row = 0; row < table->rows; row++)
        table_add_row(&rows, (Text[]){text_of(table->header.names[row])}, 1, table->lines[row]);
    return rows;
}

Matrix take_square_matrix(Table *table)
{
    const SquareShape shape = find_square_shape(table);
    if (!shape.row_of_column)
        return (Matrix){0};
    Cell *kept = NEW(Cell, table->rows * shape.first_column);
    const bool has_gaps = convert_in_place(table, &shape, kept);
    double *values = (void *)table->cells;
    table->cells = kept;
    complete_triangle(table, values);
    if (has_gaps)
        refuse_gaps(table, &shape, values);
    if (shape.first_column == 0) {
        const Table rows = named_rows(table);
        table_free(table);
        *table = rows;
    } else {
        table_narrow(table, shape.first_column);
    }
    table->knows_ids = shape.id_column != NONE;
    table->id_column = shape.id_column;
    free(shape.row_of_column);
    return matrix_of(values, table->rows);
}
