// Chooses a few vectors of a front.
#pragma once

#include "vectors.h"

// 1 for the vector nearest to the best corner of each box that no other box beats, and 0 for the
// rest. A size of 0 makes no boxes in that objective.
uint32_t *thin_by_boxes(const Vectors *front, const double *sizes);

// The first vector with the least sum, when each objective is scaled to run from 0 to 1. With two
// objectives, that is the farthest below the line between the ends; `bends` is false if none is.
size_t find_knee(const Vectors *front, bool *bends);
