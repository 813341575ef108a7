// Simulated annealing over shifts, swaps and ejection chains. It crosses plans that break rules:
// the weight of a limit rises while it is broken, and falls while it holds. A long run also seeks
// each limit's price; see gauge.h.
#pragma once

#include "proposals.h"

// What annealing keeps from one run to the next.
typedef struct {
    Workspace *workspace;
    Proposer proposer;
    Losses losses;      // they set the temperatures and the first weights
    double *thresholds; // draws from an exponential distribution
    Snapshot record;
    uint32_t *trail; // the blocks that have moved since the record was taken
    bool *is_on_trail;
    size_t trail_length;
} Annealer;

// Sets the workspace's weights too.
Annealer new_annealer(Workspace *workspace);
void annealer_free(Annealer *annealer);

typedef struct {
    double heat; // the first temperature, in small losses
    double work;
    bool has_prices;
} Schedule;

// Ends at the best plan on the way that keeps the rules, if there was one.
void anneal_region(Annealer *annealer, Schedule schedule, const Budget *budget);
