// From some means to a local optimum.
#pragma once

#include "means.h"

// Both NULL for free sizes.
typedef struct {
    size_t *least, *most;
} SizeLimits;

typedef struct {
    double least_gain; // a share of the cost, for a round
    double to_beat;    // it gives up if this is out of reach
} Patience;

// Lloyd's method: rows go to their nearest means, and those to the middle of their groups. With
// free sizes, bounds skip most distances (Hamerly, 2010). Otherwise all rows are placed by a
// min-cost flow (Bradley, Bennett and Demiriz, 2000), and unless `is_placed` says that their groups
// keep to the sizes, first greedily.
void run_lloyd(Means *means, SizeLimits sizes, bool is_placed, Patience patience);
// Moves single rows, and in small problems with sizes swaps two, while that gains, counting how the
// two means move (Hartigan and Wong, 1979).
void move_exactly(Means *means, SizeLimits sizes);
