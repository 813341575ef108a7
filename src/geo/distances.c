#include "distances.h"

#include "base/memory.h"
#include "gaps.h"

#include <math.h>

enum { TILE = 32 }; // rows whose cache lines are in use together

Matrix matrix_of(double *values, size_t order)
{
    Matrix matrix = {.order = order};
    matrix.values = values;
    for (size_t top = 0; top < order; top += TILE)
        for (size_t j = top + 1; j < order; j++)
            for (size_t i = top; i < MIN(top + TILE, j); i++) {
                const double there = values[i * order + j], back = values[j * order + i];
                matrix.is_asymmetric |= there != back;
                matrix.has_negatives |= MIN(there, back) < 0;
            }
    return matrix;
}

size_t cell_of(const Matrix *matrix, size_t row, size_t column)
{
    if (!matrix->starts)
        return row * matrix->order + column;
    size_t first = matrix->starts[row];
    for (size_t count = matrix->starts[row + 1] - first; count > 1; count -= count / 2)
        first += matrix->columns[first + count / 2] <= column ? count / 2 : 0;
    return matrix->columns[first] == column ? first : NONE;
}

void matrix_free(Matrix *matrix)
{
    FREE_ALL(matrix->values, matrix->starts, matrix->columns, matrix->backs);
    *matrix = (Matrix){0};
}

static double *pick(const double *values, size_t stride, size_t lines, const size_t *rows,
                    size_t count)
{
    if (!values)
        return NULL;
    double *picked = NEW(double, lines *count);
    for (size_t line = 0; line < lines; line++)
        for (size_t r = 0; r < count; r++)
            picked[line * count + r] = values[line * stride + rows[r]];
    return picked;
}

Distances distances_subset(const Distances *all, const size_t *rows, size_t count)
{
    Distances subset = *all;
    subset.count = subset.points.count = count;
    subset.points.coordinates =
        pick(all->points.coordinates, all->count, all->points.dimensions, rows, count);
    subset.weights = pick(all->weights, all->count, 1, rows, count);
    if (all->matrix.values) {
        subset.places = NEW(size_t, count);
        for (size_t r = 0; r < count; r++)
            subset.places[r] = place_in_matrix(all, rows[r]);
    }
    return subset;
}

Distances frechet_embedding(const double *distances, size_t landmarks, size_t rows)
{
    const Points points = {rows, landmarks, NEW(double, landmarks *rows)};
    for (size_t cell = 0; cell < landmarks * rows; cell++)
        points.coordinates[cell] = MIN(distances[cell], 10 * LARGEST_INPUT);
    return (Distances){.count = rows, .metric.kind = CHEBYSHEV, .points = points};
}

void distances_free(Distances *distances)
{
    if (!distances->places)
        matrix_free(&distances->matrix);
    FREE_ALL(distances->places, distances->points.coordinates, distances->weights);
}

VECTORIZED static void round_values(Rounding rounding, double *values, size_t count)
{
    const double threshold = rounding == ROUND_NEAREST ? 0.5 : 2;
    for (size_t j = 0; j < count; j++) {
        const double whole = floor(values[j]);
        values[j] = values[j] - whole >= threshold ? whole + 1 : whole;
    }
}

void adjust_distances(const Distances *from, size_t row, const Distances *to, double *values)
{
    if (from->rounding)
        round_values(from->rounding, values, to->count);
    for (size_t j = 0; from->is_squared && j < to->count; j++)
        values[j] *= values[j];
    for (size_t j = 0; from->pair_weight && j < to->count; j++) {
        const double a = from->weights[row], b = to->weights[j];
        if (isfinite(values[j]))
            values[j] *= from->pair_weight == WEIGHT_PRODUCT ? a * b : a + b;
    }
}

static void copy_line(const double *line, size_t stride, const Distances *to, double *values)
{
    for (size_t j = 0; j < to->count; j++)
        values[j] = line[place_in_matrix(to, j) * stride];
}

// A mask of the row's columns rules most others out, as a Bloom filter does.
static void copy_sparse_line(const Matrix *matrix, const double *cells, size_t place,
                             const Distances *to, double *values)
{
    enum { WORDS = 64, BITS = 64 };
    uint64_t mask[WORDS] = {0};
    for (size_t cell = matrix->starts[place]; cell < matrix->starts[place + 1]; cell++)
        mask[matrix->columns[cell] / BITS % WORDS] |= (uint64_t)1 << matrix->columns[cell] % BITS;
    for (size_t j = 0; j < to->count; j++) {
        const size_t column = place_in_matrix(to, j),
                     cell = mask[column / BITS % WORDS] >> column % BITS & 1
                                ? cell_of(matrix, place, column)
                                : NONE;
        values[j] = cell == NONE ? INFINITY : cells[cell];
    }
}

static void read_matrix(const Distances *from, size_t row, bool is_back, const Distances *to,
                        double *values)
{
    const Matrix *matrix = &from->matrix;
    const size_t place = place_in_matrix(from, row);
    if (matrix->starts)
        copy_sparse_line(matrix, is_back ? matrix->backs : matrix->values, place, to, values);
    else
        copy_line(matrix->values + place * (is_back ? 1 : matrix->order),
                  is_back ? matrix->order : 1, to, values);
    if (matrix->filler)
        fill_gaps(matrix->filler, place, to, values);
}

void distances_from(const Distances *from, size_t row, const Distances *to, double *values)
{
    if (from->matrix.values)
        read_matrix(from, row, false, to, values);
    else
        measure_points(&from->metric, &from->points, row, &to->points, values);
    adjust_distances(from, row, to, values);
}

void distances_to(const Distances *from, size_t row, const Distances *to, double *values)
{
    if (!from->matrix.is_asymmetric) {
        distances_from(from, row, to, values);
        return;
    }
    read_matrix(from, row, true, to, values);
    adjust_distances(from, row, to, values);
}

void mean_distances_from(const Distances *from, size_t row, const Distances *to, double *values)
{
    distances_from(from, row, to, values);
    if (!from->matrix.is_asymmetric)
        return;
    double *back = NEW(double, to->count);
    distances_to(from, row, to, back);
    for (size_t j = 0; j < to->count; j++)
        values[j] = (values[j] + back[j]) / 2;
    free(back);
}

bool obeys_triangles(const Distances *distances)
{
    const MetricKind kind = distances->metric.kind;
    return !distances->rounding && !distances->is_squared && !distances->pair_weight &&
           (kind == EUCLIDEAN || kind == MANHATTAN || kind == CHEBYSHEV || kind == HAVERSINE);
}
