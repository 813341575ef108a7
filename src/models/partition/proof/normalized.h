// The claim that no plan beats the best one, as the proofs see it: each unordered pair has a cost,
// and a plan's worth is the offset plus the costs of its pairs. The best plan's is about 1.
#pragma once

#include "methods/budget.h"
#include "models/partition/plan.h"

// No better plan has a pair that costs this much, of either sign, and no pair costs more.
static const double BARRING_COST = 4;

typedef struct {
    const Problem *problem;
    Plan *best;
    size_t rows, least, most; // the sizes of all groups are within these
    double *costs;
    double unit;         // of the objective
    double offset;       // keeps every worth well above 0
    double grain;        // all objectives are multiples of this; 0 if they are not whole numbers
    bool seeks_any_plan; // the best has an unreachable pair, and only those count
} Claim;

Claim new_claim(const Problem *problem, Plan *best);
// Whether the best plan has got so much better that the unit is too coarse. Engines then drop
// their work, so no better plan may make this false again.
bool is_outdated(const Claim *claim);

// Takes the grouping if it is a better plan; it may be NULL. Returns the worth that a plan must be
// under to matter.
double consider(const Claim *claim, const size_t *group_of);
// The least badness that a plan can have if it is not under the bound.
double up_to_grain(const Claim *claim, double bound);
// Turns a bound on worths into one on the objective's badness.
double badness_bound(const Claim *claim, double bound);

static inline const double *costs_from(const Claim *claim, size_t row)
{
    return claim->costs + row * claim->rows;
}
