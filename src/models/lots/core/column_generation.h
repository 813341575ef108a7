// Brings new lots into the core.
#pragma once

#include "search.h"

// Adds lots in the proportions of single branches, or of a few together.
void add_seeds(CoreSearch *search, size_t count, Lots *lots);
// Column generation: adds the lots that save most at the duals, which it looks for near the starts
// if the space is not listed. Returns the bound at the duals, as far as the lots are known.
double grow_core(CoreSearch *search, Lots *starts);
// For each lot of the set, or some of very many, adds those near it that are best in its place.
void grow_around_set(CoreSearch *search);
