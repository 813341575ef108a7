// Makes drafts of new plans from old ones.
#pragma once

#include "partition.h"
#include "rng.h"

// Part of a plan: rows may be unplaced, and groups empty or of the wrong size.
typedef struct {
    Label *labels;
    size_t *intended; // each slot's size, once it is whole again
} Draft;

// The partition serves only for its costs.
void draft_afresh(const Problem *problem, Draft *draft);
// Puts some groups of the second parent, which are neighbours if `by_place`, into the first.
void cross_groups(Partition *partition, const Label *first, const Label *second, bool by_place,
                  Rng *rng, Draft *draft);
// With very few groups, there is more to inherit in parts of groups.
void cross_rows(Partition *partition, const Label *first, const Label *second, Rng *rng,
                Draft *draft);
// Moves a group elsewhere, or dissolves a few neighbours.
void mutate(Partition *partition, const Label *parent, Rng *rng, Draft *draft);
