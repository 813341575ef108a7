#include "instance.h"

#include "base/memory.h"
#include "base/sort.h"
#include "deviation.h"

#include <math.h>

// Sums of doubles differ by their order; plans closer than this share count as equal.
static const double ROUNDING = 1e-11;

// The least power of ten that makes all of them whole; infinite for more than three decimals.
static double whole_scale(const double *values, size_t count)
{
    size_t checked = 0;
    for (size_t decimals = 0; decimals <= 3; decimals++) {
        const double scale = pow(10, (double)decimals);
        while (checked < count && round(values[checked] * scale) / scale == values[checked])
            checked++;
        if (checked == count)
            return scale;
    }
    return INFINITY;
}

// The sum and the maximum keep the decimals of the demand, times those of the weights.
static double find_grain(const LotRules *rules, const double *demand, size_t count)
{
    if (rules->norm != 1 && !isinf(rules->norm))
        return 0;
    return 1 /
           fmax(whole_scale(demand, count) * whole_scale((double[]){rules->under, rules->over}, 2),
                whole_scale(&rules->open_cost, 1));
}

Instance new_lot_instance(const LotRules *rules, const double *demand, size_t branches)
{
    const size_t sizes = rules->space.sizes, stride = (branches + BLOCK - 1) / BLOCK * BLOCK;
    Instance instance = {.rules = *rules,
                         .branches = branches,
                         .sizes = sizes,
                         .stride = stride,
                         .places = NEW(size_t, branches),
                         .demand = NEW_ALIGNED(double, sizes *stride),
                         .volumes = NEW(double, branches),
                         .peaks = NEW(double, stride / BLOCK),
                         .unit = MAX(rules->under, rules->over),
                         .grain = find_grain(rules, demand, branches * sizes)};
    instance.rules.k = MIN(rules->k, branches);
    Ranked *order = NEW(Ranked, branches);
    for (size_t b = 0; b < branches; b++) {
        order[b].index = b;
        for (size_t s = 0; s < sizes; s++)
            order[b].key += demand[b * sizes + s];
    }
    sort_ranked(order, branches);
    for (size_t b = 0; b < branches; b++) {
        instance.places[b] = order[b].index;
        instance.volumes[b] = order[b].key;
        instance.volume += order[b].key;
        for (size_t s = 0; s < sizes; s++) {
            const double amount = demand[order[b].index * sizes + s];
            instance.demand[s * stride + b] = amount;
            instance.peaks[b / BLOCK] = MAX(instance.peaks[b / BLOCK], amount);
            instance.peak = MAX(instance.peak, amount);
        }
    }
    free(order);
    return instance;
}

void lot_instance_free(Instance *instance)
{
    FREE_ALL(instance->places, instance->demand, instance->volumes, instance->peaks);
}

Instance instance_of_branches(const Instance *instance, const LotRules *rules,
                              const size_t *branches, size_t count)
{
    double *demand = NEW(double, count * instance->sizes);
    for (size_t b = 0; b < count; b++)
        for (size_t s = 0; s < instance->sizes; s++)
            demand[b * instance->sizes + s] = instance->demand[s * instance->stride + branches[b]];
    const Instance part = new_lot_instance(rules, demand, count);
    free(demand);
    return part;
}

// Past the peak, one more lot only adds to the deviation, and past the total and the minimum it is
// not needed.
Range useful_multipliers(const Instance *instance, int64_t pieces)
{
    const Range allowed = instance->rules.multiplier;
    const int64_t needed = MAX(MAX((int64_t)ceil(instance->peak), instance->rules.min_lots),
                               divide_up(instance->rules.total.low, pieces));
    return (Range){allowed.low, CLAMP(needed, allowed.low, allowed.high)};
}

int64_t fewest_takers(const LotRules *rules)
{
    return MAX(divide_up(rules->min_lots, rules->multiplier.high), 1);
}

size_t most_lot_types(const Instance *instance, double cutoff)
{
    const LotRules *rules = &instance->rules;
    double most =
        fmin((double)rules->k, rules->open_cost > 0 ? cutoff / rules->open_cost : INFINITY);
    if (rules->min_lots > 1)
        most = fmin(most, fmin((double)instance->branches / (double)fewest_takers(rules),
                               (double)rules->total.high / (double)rules->min_lots /
                                   (double)rules->space.pieces.low));
    return (size_t)fmax(most * (1 + 1e-12), 1);
}

bool is_usable(const Instance *instance, Lot lot)
{
    const LotRules *rules = &instance->rules;
    if (!space_has(&rules->space, lot))
        return false;
    const int64_t pieces = pieces_in(lot, instance->sizes), branches = (int64_t)instance->branches;
    const Range each = useful_multipliers(instance, pieces);
    const int64_t alone = MAX(branches * each.low, divide_up(rules->total.low, pieces));
    return MAX(rules->min_lots, rules->k > 1 ? 0 : alone) <=
           MIN(branches * each.high, rules->total.high / pieces);
}

Plan plan_of(const Instance *instance, const Lot *lots, size_t *lot_of, int64_t *multipliers)
{
    Plan plan = {.lot_of = lot_of, .multipliers = multipliers};
    const Lot first = lots[*lot_of];
    for (size_t b = 0; b < instance->branches; b++) {
        plan.cost += deviation_of(instance, b, lots[lot_of[b]], multipliers[b]);
        // A branch that gets nothing stands with the first lot that is ordered.
        lot_of[b] = multipliers[b] > 0 ? add_lot(&plan.lots, lots[lot_of[b]], instance->sizes) : 0;
    }
    plan.cost += instance->rules.open_cost * (double)plan.lots.count;
    if (plan.lots.count == 0)
        add_lot(&plan.lots, first, instance->sizes);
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
    const bool is_better = other->lot_of && (!best->lot_of || other->cost < best->cost);
    lot_plan_free(is_better ? best : other);
    if (is_better)
        *best = *other;
    *other = (Plan){0};
    return is_better;
}

double just_below(const Instance *instance, double cost)
{
    const double noise = ROUNDING * (cost + 1e-3 * instance->unit * instance->volume);
    return cost - MAX(noise, instance->grain - 100 * noise);
}

double cutoff_of(const Instance *instance, const Plan *plan)
{
    return plan->lot_of ? just_below(instance, plan->cost) : INFINITY;
}
