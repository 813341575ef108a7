#include "pricing.h"

#include "base/memory.h"
#include "base/pipeline.h"
#include "models/lots/allocation/lot_dual.h"
#include "models/lots/deviation.h"
#include "models/lots/parameters.h"

#include <math.h>

enum { LOTS_PER_JOB = 32, LANES = 8 };

Pricer pricer_of(const Core *core, const float *duals)
{
    const Instance *instance = core->instance;
    Pricer pricer = {instance, core->total_dual, NEW_ALIGNED(double, instance->stride),
                     core->offset};
    for (size_t b = 0; b < instance->stride; b++) {
        pricer.duals[b] = b < instance->branches ? core->bases[b] + duals[b] : -INFINITY;
        pricer.offset += duals[b];
    }
    return pricer;
}

Pricer pricer_of_sample(const Pricer *pricer, size_t count, Instance *sample)
{
    const Instance *instance = pricer->instance;
    size_t *branches = NEW(size_t, count);
    for (size_t b = 0; b < count; b++)
        branches[b] = (2 * b + 1) * instance->branches / (2 * count);
    LotRules rules = instance->rules;
    rules.total = (Range){0, UNLIMITED};
    rules.min_lots = rules.min_lots * (int64_t)count / (int64_t)instance->branches;
    *sample = instance_of_branches(instance, &rules, branches, count);
    const Pricer own = {sample, pricer->total_dual, NEW_ALIGNED(double, sample->stride), 0};
    for (size_t b = 0; b < sample->stride; b++)
        own.duals[b] = b < count ? pricer->duals[branches[sample->places[b]]] : -INFINITY;
    free(branches);
    return own;
}

VECTORIZED static double gross_saving(const Pricer *pricer, Lot lot, double *costs)
{
    fit_lot(pricer->instance, lot, pricer->total_dual, costs, NULL);
    double sums[LANES] = {0}, saving = 0;
    for (size_t start = 0; start < pricer->instance->stride; start += LANES)
        for (size_t i = 0; i < LANES; i++) {
            const double surplus = pricer->duals[start + i] - costs[start + i];
            sums[i] += MAX(surplus, 0);
        }
    for (size_t i = 0; i < LANES; i++)
        saving += sums[i];
    return saving;
}

double saving_of(const Pricer *pricer, Lot lot, double *costs)
{
    const Instance *instance = pricer->instance;
    if (instance->rules.min_lots <= 1 || !is_usable(instance, lot))
        return gross_saving(pricer, lot, costs) - instance->rules.open_cost;
    double sum = 0;
    for (size_t b = 0; b < instance->branches; b++)
        sum += pricer->duals[b];
    const LotDual best =
        best_lot_dual(instance, lot, pricer->total_dual, pricer->duals, LOT_DUAL_TOLERANCE, costs);
    return sum - best.bound - instance->rules.open_cost;
}

double pricing_work(const Instance *instance)
{
    return fitting_work(instance) * (instance->rules.min_lots > 1 ? FITS_PER_DUAL : 1);
}

typedef struct {
    const Pricer *pricer;
    const Lots *lots;
    const Budget *budget;
    Ranked *savings;
} Rating;

static void rate_some(void *context, size_t begin, size_t end)
{
    const Rating *rating = context;
    const Instance *instance = rating->pricer->instance;
    double *costs = NEW_ALIGNED(double, 2 * instance->stride);
    const bool is_late = budget_is_spent(rating->budget);
    for (size_t l = begin; l < end; l++) {
        const Lot lot = lot_at(rating->lots, l);
        const double saving = !is_usable(instance, lot) ? -INFINITY
                              : is_late                 ? INFINITY
                                                        : saving_of(rating->pricer, lot, costs);
        rating->savings[l] = (Ranked){-saving, l};
    }
    free(costs);
}

Ranked *rate_lots(const Pricer *pricer, const Lots *lots, const Budget *budget)
{
    Rating rating = {pricer, lots, budget, NEW(Ranked, lots->count)};
    parallel_for(lots->count, LOTS_PER_JOB, budget->threads, rate_some, &rating);
    sort_ranked(rating.savings, lots->count);
    return rating.savings;
}

double lagrangian_lot_bound(const Pricer *pricer, const Ranked *savings, size_t count, size_t k,
                            double beyond)
{
    double bound = pricer->offset;
    for (size_t l = 0; l < k; l++)
        bound -= fmax(fmax(l < count ? -savings[l].key : 0, beyond), 0);
    return bound;
}
