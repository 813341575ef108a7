#include "bound.h"

#include "base/memory.h"
#include "base/pipeline.h"
#include "dual_ascent.h"
#include "locate.h"
#include "methods/bound.h"

enum { ROUNDS = 9, ROWS_PER_JOB = 1024 };

static const double FOOT_TOLERANCE = 1e-11;

typedef struct {
    const Instance *instance;
    const Budget *budget;
    double *costs;
} Feet;

static void find_feet(void *context, size_t begin, size_t end)
{
    const Feet *feet = context;
    const Customers all = customers_of(feet->instance);
    for (size_t row = begin; row < end && !budget_is_spent(feet->budget); row++)
        feet->costs[row] = locate(feet->instance->net,
                                  &(Customers){all.xs + row, all.ys + row, all.weights + row, 1},
                                  NOWHERE, FOOT_TOLERANCE)
                               .cost *
                           (1 - FOOT_TOLERANCE);
}

// Facilities may open in part, but one must open whole.
static double least_fees(const Instance *instance)
{
    Ranked *rates = NEW(Ranked, instance->k);
    double demand = (double)total_demand(instance), fees = 0, cheapest = INFINITY;
    for (size_t g = 0; g < instance->k; g++) {
        const double fee = instance->fee + group_fee(instance, g);
        rates[g] =
            (Ranked){instance->capacities[g] ? fee / (double)instance->capacities[g] : INFINITY, g};
        cheapest = fmin(cheapest, fee);
    }
    sort_ranked(rates, instance->k);
    for (size_t g = 0; g < instance->k && demand > 0; g++) {
        const double load = fmin(demand, (double)instance->capacities[rates[g].index]);
        fees += instance->group_fees ? rates[g].key * load : instance->fee;
        demand -= load;
    }
    free(rates);
    return fmax(fees, cheapest);
}

double nearest_road_bound(const Instance *instance, const Budget *budget)
{
    Feet feet = {instance, budget, NEW(double, instance->rows)};
    parallel_for(instance->rows, ROWS_PER_JOB, budget->threads, find_feet, &feet);
    double bound = least_fees(instance);
    for (size_t row = 0; row < instance->rows; row++)
        bound += feet.costs[row];
    free(feet.costs);
    return bound;
}

static double ascend(const Instance *instance, const Plan *plan, double floor, double work,
                     const Budget *budget, double *duals)
{
    Ascent ascent = new_gradient_ascent(instance, plan, floor, budget);
    double bound = floor;
    COPY(duals, ascent.smoothed.duals, instance->rows);
    for (size_t round = 0; round < ROUNDS && ascent.work < 2 * work && !budget_is_spent(budget) &&
                           !gap_is_closed(plan->objective, bound);
         round++) {
        const double own = raise_duals(&ascent, work / ROUNDS, round + 1 == ROUNDS);
        if (own > bound)
            COPY(duals, ascent.smoothed.duals, instance->rows);
        bound = fmax(bound, own);
    }
    gradient_ascent_free(&ascent);
    return bound;
}

// With the rows in the order of their groups, a sample's are near each other in memory.
double lagrangian_net_bound(const Instance *instance, const Plan *plan, double floor, double work,
                            const Budget *budget, double *duals)
{
    Buckets groups = buckets_of(plan->group_of, instance->rows, instance->k);
    const Part part = {.rows = groups.members,
                       .groups = new_sequence(instance->k),
                       .row_count = instance->rows,
                       .group_count = instance->k};
    Instance sorted = instance_part(instance, &part);
    Plan sorted_plan = copy_plan(instance, plan);
    double *sorted_duals = NEW(double, instance->rows);
    for (size_t row = 0; row < instance->rows; row++)
        sorted_plan.group_of[row] = plan->group_of[part.rows[row]];
    const double bound = ascend(&sorted, &sorted_plan, floor, work, budget, sorted_duals);
    for (size_t row = 0; row < instance->rows; row++)
        duals[part.rows[row]] = sorted_duals[row];
    free(sorted_duals);
    free(part.groups);
    plan_free(&sorted_plan);
    instance_free(&sorted);
    buckets_free(&groups);
    return bound;
}
