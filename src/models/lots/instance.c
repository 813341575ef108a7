#include "instance.h"

#include "base/memory.h"
#include "base/sort.h"
#include "deviation.h"

#include <math.h>

// Sums of doubles differ by their order; plans closer than this share count as equal.
static const double ROUNDING = 1e-11;

// The sum and the maximum keep the decimals of the demand.
static double find_grain(const double *demand, size_t count, double norm)
{
    if (norm != 1 && !isinf(norm))
        return 0;
    size_t checked = 0;
    for (size_t decimals = 0; decimals <= 3; decimals++) {
        const double scale = pow(10, (double)decimals);
        while (checked < count && round(demand[checked] * scale) / scale == demand[checked])
            checked++;
        if (checked == count)
            return 1 / scale;
    }
    return 0;
}

Problem new_lot_instance(const Rules *rules, const double *demand, size_t branches)
{
    const size_t sizes = rules->space.sizes, stride = (branches + BLOCK - 1) / BLOCK * BLOCK;
    Problem problem = {.rules = *rules,
                       .branches = branches,
                       .sizes = sizes,
                       .stride = stride,
                       .places = NEW(size_t, branches),
                       .demand = NEW_ALIGNED(double, sizes *stride),
                       .volumes = NEW(double, branches),
                       .peaks = NEW(double, stride / BLOCK),
                       .grain = find_grain(demand, branches * sizes, rules->norm)};
    problem.rules.k = MIN(rules->k, branches);
    Ranked *order = NEW(Ranked, branches);
    for (size_t b = 0; b < branches; b++) {
        order[b].index = b;
        for (size_t s = 0; s < sizes; s++)
            order[b].key += demand[b * sizes + s];
    }
    sort_ranked(order, branches);
    for (size_t b = 0; b < branches; b++) {
        problem.places[b] = order[b].index;
        problem.volume += problem.volumes[b] = order[b].key;
        for (size_t s = 0; s < sizes; s++) {
            const double amount = problem.demand[s * stride + b] =
                demand[order[b].index * sizes + s];
            problem.peaks[b / BLOCK] = MAX(problem.peaks[b / BLOCK], amount);
            problem.peak = MAX(problem.peak, amount);
        }
    }
    free(order);
    return problem;
}

void lot_problem_free(Problem *problem)
{
    FREE_ALL(problem->places, problem->demand, problem->volumes, problem->peaks);
}

void demand_of(const Problem *problem, size_t branch, double *demand)
{
    for (size_t s = 0; s < problem->sizes; s++)
        demand[s] = problem->demand[s * problem->stride + branch];
}

// Past the peak, one more lot only adds to the deviation, and past the total it is not needed.
Range useful_multipliers(const Problem *problem, int64_t pieces)
{
    const Range allowed = problem->rules.multiplier;
    const int64_t needed =
        MAX((int64_t)ceil(problem->peak), divide_up(problem->rules.total.low, pieces));
    return (Range){allowed.low, CLAMP(needed, allowed.low, allowed.high)};
}

bool is_usable(const Problem *problem, Lot lot)
{
    const Rules *rules = &problem->rules;
    if (!space_has(&rules->space, lot))
        return false;
    const int64_t pieces = pieces_in(lot, problem->sizes), branches = (int64_t)problem->branches;
    const Range each = useful_multipliers(problem, pieces);
    return rules->k > 1 || MAX(branches * each.low, divide_up(rules->total.low, pieces)) <=
                               MIN(branches * each.high, rules->total.high / pieces);
}

Plan plan_of(const Problem *problem, const Lot *lots, size_t *lot_of, int64_t *multipliers)
{
    Plan plan = {.lot_of = lot_of, .multipliers = multipliers};
    for (size_t b = 0; b < problem->branches; b++) {
        plan.deviation += deviation_of(problem, b, lots[lot_of[b]], multipliers[b]);
        lot_of[b] = add_lot(&plan.lots, lots[lot_of[b]], problem->sizes);
    }
    return plan;
}

void lot_plan_free(Plan *plan)
{
    dictionary_free(&plan->lots);
    free(plan->lot_of);
    free(plan->multipliers);
    *plan = (Plan){0};
}

bool keep_closer(Plan *best, Plan *other)
{
    const bool is_better = other->lot_of && (!best->lot_of || other->deviation < best->deviation);
    lot_plan_free(is_better ? best : other);
    if (is_better)
        *best = *other;
    *other = (Plan){0};
    return is_better;
}

double just_below(const Problem *problem, double deviation)
{
    const double noise = ROUNDING * (deviation + 1e-3 * problem->volume);
    return deviation - MAX(noise, problem->grain - 100 * noise);
}

double cutoff_of(const Problem *problem, const Plan *plan)
{
    return plan->lot_of ? just_below(problem, plan->deviation) : INFINITY;
}
