// The volume that vectors beat, up to a reference point.
#pragma once

#include "models/front/vectors.h"

// Exact. Vectors that are not better than the reference in every objective add nothing.
double hypervolume(const Vectors *vectors, const double *reference);
