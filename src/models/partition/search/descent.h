// Local search: each function makes improving changes until there are none.
#pragma once

#include "partition.h"

// Moves rows to other groups, as far as the sizes allow.
void descend_by_moves(Partition *partition);
// Moves, swaps and longer chains, from the rows of changed groups. Not for coarse costs.
void descend_by_chains(Partition *partition);
