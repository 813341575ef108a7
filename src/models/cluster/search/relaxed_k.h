// With many groups, the hard part is to share them out over the map, for a region cannot see what
// one more or less is worth elsewhere. So "at most k groups" is dualised: a region minimises
//     its cost + dual * its groups
// and the dual follows the regions' wishes, so that the number of groups stays near k.
#pragma once

#include "models/cluster/instance.h"

typedef struct {
    size_t k;
    double dual;
    size_t reversals; // of the demand; the more, the better the dual is known
    bool was_rising;
} RelaxedK;

// Whether the groups are many, alike, and all in use.
bool can_relax_k(const Instance *instance, const Plan *plan);
RelaxedK new_relaxed_k(const Instance *instance, const Plan *plan);
// The problem with some groups to spare, and a copy of the plan for it. It shares all with the
// original but its capacities.
Instance with_spare_groups(const Instance *instance, const Plan *plan, Plan *copy);
// A region's search would change the number of open groups so. Returns whether it may.
bool allow_count(RelaxedK *relaxed_k, size_t open, size_t wanted);
