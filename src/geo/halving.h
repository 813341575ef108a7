// Cuts rows in two by their distances alone.
#pragma once

#include "base/rng.h"
#include "distances.h"

typedef struct {
    size_t near_count; // the rows that are nearer to the first end
    double spreads[2]; // on each side, the sum of the distances to its end
    double spread;     // the sum of the distances to one end
} Cut;

// Sorts the rows along the line between two that are far apart.
Cut line_up(const Distances *distances, size_t *rows, size_t count, Rng *rng);
size_t place_of_greatest(const double *values, size_t count);
// Raises each of the first to the second.
void keep_greatest(double *restrict greatest, const double *restrict values, size_t count);
