// The distances among some rows, from points or from a matrix, one row at a time.
#pragma once

#include "metric.h"

typedef enum { UNROUNDED, ROUND_NEAREST, ROUND_FLOOR } Rounding;
typedef enum { UNWEIGHTED, WEIGHT_PRODUCT, WEIGHT_SUM } PairWeight;

typedef struct {
    double *values; // row by row
    size_t order;
    bool is_asymmetric, has_negatives;

    // A sparse matrix has only some cells, in order, and all others are inf. With each cell it has
    // that of the way back, and it has the diagonal. NULL for a dense one.
    size_t *starts; // of each row's cells, and the end of the last
    uint32_t *columns;
    double *backs;

    // What stands in for inf, unless that is NULL; see gaps.h.
    const struct GapFiller *filler;
} Matrix;

typedef struct {
    size_t count;
    Metric metric;
    Points points; // unless there is a matrix
    Matrix matrix;
    size_t *places; // of a subset's rows in the matrix, which the subset only borrows
    Rounding rounding;
    bool is_squared; // after rounding, and before the weights
    PairWeight pair_weight;
    double *weights;
} Distances;

typedef struct {
    size_t from, to;
    double distance;
} Pair;

// Takes over the values.
Matrix matrix_of(double *values, size_t order);
// The cell's place among the values, or NONE.
size_t cell_of(const Matrix *matrix, size_t row, size_t column);
void matrix_free(Matrix *matrix);

static inline size_t place_in_matrix(const Distances *distances, size_t row)
{
    return distances->places ? distances->places[row] : row;
}

Distances distances_subset(const Distances *all, const size_t *rows, size_t count);
void distances_free(Distances *distances);

// From one row to every row of `to`, which is of the same metric or matrix.
void distances_from(const Distances *from, size_t row, const Distances *to, double *values);
// The other way round: from every row of `to`, to one row.
void distances_to(const Distances *from, size_t row, const Distances *to, double *values);
// The mean of the two directions.
void mean_distances_from(const Distances *from, size_t row, const Distances *to, double *values);
// Places for rows of which only the distances to some landmarks are known, landmark by landmark.
// Two rows are at least as far apart as their distances to any landmark differ, so those serve as
// coordinates in the Chebyshev metric (the Fréchet embedding).
Distances frechet_embedding(const double *distances, size_t landmarks, size_t rows);

// Whether no way is longer than a detour, which can spare many distances.
bool obeys_triangles(const Distances *distances);

// Rounds, squares and weighs distances that were found some other way.
void adjust_distances(const Distances *from, size_t row, const Distances *to, double *values);
