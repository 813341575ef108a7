#include "relaxed_k.h"

#include "models/cluster/objective.h"

#include "base/memory.h"

#include <math.h>

enum { FEWEST_GROUPS = 60, SPARE_GROUPS = 64, GROUPS_PER_LEEWAY = 200 };

// The first dual is a share of a group's cost. It moves in steps that shrink from the first.
static const double FIRST_DUAL = 0.7, FIRST_STEP = 0.05, LEAST_STEP = 0.003;
// How much it minds the groups that are over, beside a region's wish for one more.
static const double PULL = 0.1;

bool can_relax_k(const Instance *instance, const Plan *plan)
{
    return instance->k >= FEWEST_GROUPS && instance->objective->may_relax_k &&
           plan->objective < instance->far && groups_are_alike(instance) &&
           count_open(instance, plan) == instance->k;
}

RelaxedK new_relaxed_k(const Instance *instance, const Plan *plan)
{
    return (RelaxedK){.k = instance->k, .dual = FIRST_DUAL * plan->objective / (double)instance->k};
}

Instance with_spare_groups(const Instance *instance, const Plan *plan, Plan *copy)
{
    Instance loose = *instance;
    loose.k += SPARE_GROUPS;
    loose.fee += group_fee(instance, 0);
    loose.group_fees = NULL;
    loose.capacities = NEW(int64_t, loose.k);
    for (size_t g = 0; g < loose.k; g++)
        loose.capacities[g] = instance->capacities[0];
    *copy = new_plan(&loose);
    COPY(copy->group_of, plan->group_of, instance->rows);
    COPY(copy->centers, plan->centers, instance->k);
    return loose;
}

bool allow_count(RelaxedK *relaxed_k, size_t open, size_t wanted)
{
    const double surplus = (double)open - (double)relaxed_k->k,
                 change = (double)wanted - (double)open;
    const double leeway = (double)MIN(
        MIN(relaxed_k->reversals / 4, 2 + relaxed_k->k / GROUPS_PER_LEEWAY), SPARE_GROUPS / 2);
    const double step = fmax(LEAST_STEP, FIRST_STEP / (1 + (double)relaxed_k->reversals / 2));
    relaxed_k->dual *= 1 + step * (CLAMP(change, -2, 2) + PULL * surplus / (leeway + 1));
    if (change != 0 && (change > 0) != relaxed_k->was_rising) {
        relaxed_k->was_rising = change > 0;
        relaxed_k->reversals++;
    }
    return fabs(surplus + change) <= leeway;
}
