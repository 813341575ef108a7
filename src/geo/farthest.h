// Each row's distance to the farthest of the others, by the longer way. Where the triangle
// inequality holds, that takes little more than linear time: if a set of rows lies within r of a
// row c, their farthest rows are among those that are at most 2r nearer to c than its own farthest
// is.
#pragma once

#include "distances.h"

void farthest_distances(const Distances *rows, double *farthest);
// The two rows that are farthest apart, which is found sooner.
Pair farthest_pair(const Distances *rows);
