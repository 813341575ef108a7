// Simulated annealing over shifts, swaps and ejection chains. It crosses plans that break rules:
// the weight of a limit rises while it is broken, and falls while it holds.
#pragma once

#include "workspace.h"

enum { NEAR_GROUPS = 4 };

// What annealing keeps from one run to the next.
typedef struct {
    Workspace *workspace;
    double small_loss,
        usual_loss;     // of an exchange: they set the temperatures and the first weights
    uint32_t *near;     // for each block, the groups where it costs least
    double *thresholds; // draws from an exponential distribution
    Snapshot record;
    uint32_t *trail; // the blocks that have moved since the record was taken
    bool *is_on_trail;
    size_t trail_length;
} Annealer;

// Sets the workspace's weights too.
Annealer new_annealer(Workspace *workspace);
void annealer_free(Annealer *annealer);

// Cools from this many small losses, for about so much work. Ends at the best plan on the way that
// keeps the rules, if there was one.
void anneal_region(Annealer *annealer, double heat, double work, const Budget *budget);
