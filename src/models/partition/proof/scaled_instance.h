// The instance as the proofs see it: each unordered pair has a cost, and a plan's scaled cost is
// the offset plus the costs of its pairs. The best plan's is about 1.
#pragma once

#include "methods/bound.h"
#include "models/partition/plan.h"

// No better plan has a pair that costs this much, of either sign, and no pair costs more.
static const double BARRING_COST = 4;

typedef struct {
    const Instance *instance;
    Plan *best;
    size_t rows, least, most; // the sizes of all groups are within these
    double *costs;
    double unit;         // of the objective
    double offset;       // keeps every scaled cost well above 0
    double grain;        // all objectives are multiples of this; 0 if they are not whole numbers
    bool seeks_any_plan; // the best has an unreachable pair, and only those count
} ScaledInstance;

ScaledInstance scale_instance(const Instance *instance, Plan *best);
// Whether the best plan has got so much better that the unit is too coarse. Engines then drop
// their work, so no better plan may make this false again.
bool is_outdated(const ScaledInstance *scaled);

// Takes the grouping if it is a better plan; it may be NULL. Returns the scaled cost that a plan
// must be under to matter.
double offer_grouping_to_proof(const ScaledInstance *scaled, const size_t *group_of);
// The least badness that a plan can have if it is not under the bound.
double up_to_grain(const ScaledInstance *scaled, double bound);
// Turns a bound on scaled costs into one on the objective's badness.
double badness_bound(const ScaledInstance *scaled, double bound);
// Adds what an engine has proven: on the scaled costs below the cutoff, and at its root.
void add_engine_bounds(const ScaledInstance *scaled, double open, double root, Bound *bound);

static inline const double *costs_from(const ScaledInstance *scaled, size_t row)
{
    return scaled->costs + row * scaled->rows;
}
