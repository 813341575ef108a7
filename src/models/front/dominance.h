// Which vectors no other beats, and how far behind the others are.
#pragma once

#include "vectors.h"

// A rank for each vector: 1 if none beats it, 2 if only those of rank 1 do, and so on. Unless all
// ranks are wanted, any but 1 is 0. Equal vectors get equal ranks, or with `unique`, all but the
// first get 0.
uint32_t *rank_vectors(const Vectors *vectors, bool all_ranks, bool unique, size_t threads);
