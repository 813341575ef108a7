// Turns an offspring into a plan that no small change improves.
#pragma once

#include "crossover.h"
#include "transport.h"

typedef struct {
    Partition partition;
    Transport *transport;  // NULL unless the rows form clusters
    Label *before, *after; // a step
} Educator;

Educator educator_new(const Costs *costs, const Budget *budget, bool is_clustered);
void educator_free(Educator *educator);

// Both leave the plan in the partition, and are false if the budget ran out before there was one.

// For clustered rows. The offspring's parent, if it has one, is a local optimum, so that only what
// differs needs work. A plan that cannot get under the bar is left unpolished.
bool improve_clusters(Educator *educator, Offspring *offspring, const Label *parent, int64_t bar,
                      Rng *rng);
bool improve_by_annealing(Educator *educator, Offspring *offspring, double heat, double work,
                          Rng *rng);
