// The distances among some rows, from points or from a matrix, one row at a time.
#pragma once

#include "metric.h"

typedef enum { UNROUNDED, ROUND_NEAREST, ROUND_FLOOR } Rounding;
typedef enum { UNWEIGHTED, WEIGHT_PRODUCT, WEIGHT_SUM } PairWeight;

typedef struct {
    double *values; // row by row
    size_t order;
    bool is_asymmetric, has_negatives;
} Matrix;

typedef struct {
    size_t count;
    Metric metric;
    Points points; // unless there is a matrix
    Matrix matrix;
    size_t *places; // of a subset's rows in the matrix, which the subset only borrows
    Rounding rounding;
    PairWeight pair_weight;
    double *weights;
} Distances;

// Takes over the values.
Matrix matrix_of(double *values, size_t order);

Distances distances_subset(const Distances *all, const size_t *rows, size_t count);
void distances_free(Distances *distances);

// From one row to every row of `to`, which is of the same metric or matrix.
void distances_from(const Distances *from, size_t row, const Distances *to, double *values);
// The other way round: from every row of `to`, to one row.
void distances_to(const Distances *from, size_t row, const Distances *to, double *values);
// The mean of the two directions.
void mean_distances_from(const Distances *from, size_t row, const Distances *to, double *values);
// Rounds and weighs distances that were found some other way.
void adjust_distances(const Distances *from, size_t row, const Distances *to, double *values);
