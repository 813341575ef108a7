// What the search knows so far, and the steps that improve it within the core.
#pragma once

#include "core.h"
#include "methods/budget.h"
#include "methods/rng.h"

// So many lots all go into the core.
enum { FEW_LOTS = 256 };

// Work counts in passes over the branches, of which a second has about 2e7 for 1,000 branches.
typedef struct {
    const Problem *problem;
    const Budget *budget;
    Rng rng;
    double work; // for each stage
    Lots all;    // the whole space, if it is small enough to rate
    Core core;
    size_t *set, count; // the best lots of the core at its toll
    float *bids;
    Dictionary offered; // the sets whose best plan is known
    Plan *best;
    double bound;
} Draft;

// Starts from the plan, which it goes on to improve, with its lots as the core.
Draft new_draft(const Problem *problem, const Budget *budget, Plan *best);
void draft_free(Draft *draft);
// Shows the progress, and tells whether the plan is proven or the budget spent.
bool is_over(const Draft *draft);

static inline double draft_cutoff(const Draft *draft)
{
    return cutoff_of(draft->problem, draft->best);
}

// Takes over the lots as the core. Those of the set and of the plan always stay.
void replace_core(Draft *draft, Lots lots);
// Finds a first good set. Each branch then bids its cost with that.
void open_bids(Draft *draft);
// Finds the toll at which the best set just meets the total.
void tune_toll(Draft *draft);
// Runs local searches from the set.
void swap_lots(Draft *draft, double work);
// Returns a bound on plans from the core, and adds the lots that it rests on most to
// `favoured`.
double raise_bids(Draft *draft, size_t most, Lots *favoured);
