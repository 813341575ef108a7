#include "relaxed_k.h"

#include "base/memory.h"

#include <math.h>

enum { FEWEST_GROUPS = 60, SPARE_GROUPS = 64, GROUPS_PER_LEEWAY = 200 };

// The first rent is a share of a group's cost. It moves in steps that shrink from the first.
static const double FIRST_RENT = 0.7, FIRST_STEP = 0.05, LEAST_STEP = 0.003;
// How much it minds the groups that are over, beside a region's wish for one more.
static const double PULL = 0.1;

bool suits_quota(const Problem *problem, const Plan *plan)
{
    return problem->k >= FEWEST_GROUPS && problem->objective != DIAMETER && problem->reach == 0 &&
           plan->objective < problem->far && groups_are_alike(problem) &&
           count_open(problem, plan) == problem->k;
}

Quota new_quota(const Problem *problem, const Plan *plan)
{
    return (Quota){.k = problem->k, .rent = FIRST_RENT * plan->objective / (double)problem->k};
}

Problem with_spare_groups(const Problem *problem, const Plan *plan, Plan *copy)
{
    Problem loose = *problem;
    loose.k += SPARE_GROUPS;
    loose.fee += group_fee(problem, 0);
    loose.group_fees = NULL;
    loose.capacities = NEW(int64_t, loose.k);
    for (size_t g = 0; g < loose.k; g++)
        loose.capacities[g] = problem->capacities[0];
    *copy = new_plan(&loose);
    COPY(copy->group_of, plan->group_of, problem->rows);
    COPY(copy->centers, plan->centers, problem->k);
    return loose;
}

bool grant(Quota *quota, size_t open, size_t wanted)
{
    const double surplus = (double)open - (double)quota->k, change = (double)wanted - (double)open;
    const double leeway =
        (double)MIN(MIN(quota->reversals / 4, 2 + quota->k / GROUPS_PER_LEEWAY), SPARE_GROUPS / 2);
    const double step = fmax(LEAST_STEP, FIRST_STEP / (1 + (double)quota->reversals / 2));
    quota->rent *= 1 + step * (CLAMP(change, -2, 2) + PULL * surplus / (leeway + 1));
    if (change != 0 && (change > 0) != quota->was_rising) {
        quota->was_rising = change > 0;
        quota->reversals++;
    }
    return fabs(surplus + change) <= leeway;
}
