// Crossover and mutation, which make offspring of parent plans.
#pragma once

#include "base/rng.h"
#include "partition.h"

// Part of a plan: rows may be unplaced, and groups empty or of the wrong size.
typedef struct {
    Label *labels;
    size_t *intended; // each slot's size, once it is whole again
    size_t resized; // then so many random groups trade their sizes, the densest taking the largest
} Offspring;

void offspring_afresh(const Instance *instance, Offspring *offspring);
void offspring_copy(const Instance *instance, const Label *parent, Offspring *offspring);

// In these, the partition serves only for its costs.

// Puts some groups of the second parent, which are neighbours if `by_place`, into the first.
void cross_groups(Partition *partition, const Label *first, const Label *second, bool by_place,
                  Rng *rng, Offspring *offspring);
// With very few groups, there is more to inherit in parts of groups.
void cross_rows(Partition *partition, const Label *first, const Label *second, Rng *rng,
                Offspring *offspring);
// Moves a group elsewhere, dissolves a few neighbours, or deals out unequal sizes anew.
void mutate(Partition *partition, const Label *parent, Rng *rng, Offspring *offspring);
