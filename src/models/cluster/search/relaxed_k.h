// With many groups, the hard part is to share them out over the map, for a region cannot see what
// one more or less is worth elsewhere. So regions may open and close groups at a rent, which
// follows the demand for them and keeps their number near k.
#pragma once

#include "models/cluster/instance.h"

typedef struct {
    size_t k;
    double rent;
    size_t reversals; // of the demand; the more, the better the rent is known
    bool was_rising;
} Quota;

// Whether the groups are many, alike, and all in use.
bool suits_quota(const Problem *problem, const Plan *plan);
Quota new_quota(const Problem *problem, const Plan *plan);
// The problem with some groups to spare, and a copy of the plan for it. It shares all with the
// original but its capacities.
Problem with_spare_groups(const Problem *problem, const Plan *plan, Plan *copy);
// A region's search would change the number of open groups so. Returns whether it may.
bool grant(Quota *quota, size_t open, size_t wanted);
