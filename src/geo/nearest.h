// Finds each row's nearest rows of another table, or of its own.
#pragma once

#include "distances.h"
#include "methods/budget.h"

typedef struct {
    uint32_t index;
    float distance; // rounded down
} Neighbour;

// For each row `wanted` neighbours, in no order. None that is left out is nearer than its horizon.
typedef struct {
    size_t wanted;
    Neighbour *lists; // NULL if the budget ended first
    float *horizons;
} Neighbours;

// Gives the distances from a row to all of the others.
typedef void MeasureRow(const void *context, size_t row, double *distances);

// Both multiply the distances by the scale. The first takes near-linear time for points in few
// dimensions; it may miss a neighbour, but its horizons hold.
Neighbours nearest_points(const Distances *from, const Distances *to, size_t wanted, double scale,
                          const Budget *budget);
Neighbours nearest_by_rows(MeasureRow *measure, const void *context, size_t rows, size_t others,
                           size_t wanted, double scale, const Budget *budget);
void neighbours_free(Neighbours *neighbours);

float float_below(double value);
