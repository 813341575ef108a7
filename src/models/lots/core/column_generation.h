// Brings new lots into the core.
#pragma once

#include "search.h"

// Adds lots in the proportions of single branches, or of a few together.
void add_seeds(Draft *draft, size_t count, Lots *lots);
// Column generation: adds the lots that save most at the bids, which it looks for near the starts
// if the space is not listed. Returns the bound at the bids, as far as the lots are known.
double grow_core(Draft *draft, Lots *starts);
// For each lot of the set, or some of very many, adds those near it that are best in its place.
void grow_around_set(Draft *draft);
