// The graph through which each group is to be connected: for each row its neighbours, each once.
#pragma once

#include "base/sort.h"

// From two rows for each pair, which may come twice or either way round.
Buckets neighbors_from_pairs(const size_t *ends, size_t pair_count, size_t rows);
// Among these rows, which are numbered by their places.
Buckets neighbors_among(const Buckets *neighbors, const size_t *rows, size_t count);
// For each row the first of its piece.
size_t *pieces_of(const Buckets *neighbors);
// Among these rows.
size_t count_pieces(const Buckets *neighbors, const size_t *rows, size_t count);
