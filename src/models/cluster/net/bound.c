#include "bound.h"

#include "base/memory.h"
#include "base/pipeline.h"
#include "dual_ascent.h"

enum { ROUNDS = 9, ROWS_PER_JOB = 1024 };

static const double FOOT_TOLERANCE = 1e-11;

typedef struct {
    const Problem *problem;
    const Budget *budget;
    double *costs;
} Feet;

static void find_feet(void *context, size_t begin, size_t end)
{
    const Feet *feet = context;
    const Crowd all = crowd_of(feet->problem);
    for (size_t row = begin; row < end && !budget_is_spent(feet->budget); row++)
        feet->costs[row] = locate(net_of(feet->problem),
                                  &(Crowd){all.xs + row, all.ys + row, all.weights + row, 1},
                                  NOWHERE, FOOT_TOLERANCE)
                               .cost *
                           (1 - FOOT_TOLERANCE);
}

// Facilities may open in part, but one must open whole.
static double least_fees(const Problem *problem)
{
    Ranked *rates = NEW(Ranked, problem->k);
    double demand = 0, fees = 0, cheapest = INFINITY;
    for (size_t row = 0; row < problem->rows; row++)
        demand += (double)problem->demands[row];
    for (size_t g = 0; g < problem->k; g++) {
        const double fee = problem->fee + group_fee(problem, g);
        rates[g] =
            (Ranked){problem->capacities[g] ? fee / (double)problem->capacities[g] : INFINITY, g};
        cheapest = fmin(cheapest, fee);
    }
    sort_ranked(rates, problem->k);
    for (size_t g = 0; g < problem->k && demand > 0; g++) {
        const double load = fmin(demand, (double)problem->capacities[rates[g].index]);
        fees += problem->group_fees ? rates[g].key * load : problem->fee;
        demand -= load;
    }
    free(rates);
    return fmax(fees, cheapest);
}

double nearest_road_bound(const Problem *problem, const Budget *budget)
{
    Feet feet = {problem, budget, NEW(double, problem->rows)};
    parallel_for(problem->rows, ROWS_PER_JOB, budget->threads, find_feet, &feet);
    double bound = least_fees(problem);
    for (size_t row = 0; row < problem->rows; row++)
        bound += feet.costs[row];
    free(feet.costs);
    return bound;
}

static double ascend(const Problem *problem, const Plan *plan, double floor, double work,
                     const Budget *budget, double *prices)
{
    Ascent ascent = new_gradient_ascent(problem, plan, floor, budget);
    double bound = floor;
    COPY(prices, ascent.market.prices, problem->rows);
    for (size_t round = 0; round < ROUNDS && ascent.work < 2 * work && !budget_is_spent(budget) &&
                           !gap_is_closed(plan->objective, bound);
         round++) {
        const double own = raise_prices(&ascent, work / ROUNDS, round + 1 == ROUNDS);
        if (own > bound)
            COPY(prices, ascent.market.prices, problem->rows);
        bound = fmax(bound, own);
    }
    gradient_ascent_free(&ascent);
    return bound;
}

// With the rows in the order of their groups, a stall's are near each other in memory.
double priced_bound(const Problem *problem, const Plan *plan, double floor, double work,
                    const Budget *budget, double *prices)
{
    Buckets groups = buckets_of(plan->group_of, problem->rows, problem->k);
    const Part part = {.rows = groups.members,
                       .groups = new_sequence(problem->k),
                       .row_count = problem->rows,
                       .group_count = problem->k};
    Problem sorted = problem_part(problem, &part);
    Plan sorted_plan = copy_plan(problem, plan);
    double *sorted_prices = NEW(double, problem->rows);
    for (size_t row = 0; row < problem->rows; row++)
        sorted_plan.group_of[row] = plan->group_of[part.rows[row]];
    const double bound = ascend(&sorted, &sorted_plan, floor, work, budget, sorted_prices);
    for (size_t row = 0; row < problem->rows; row++)
        prices[part.rows[row]] = sorted_prices[row];
    free(sorted_prices);
    free(part.groups);
    plan_free(&sorted_plan);
    problem_free(&sorted);
    buckets_free(&groups);
    return bound;
}
