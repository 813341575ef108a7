#include "pricing.h"

#include "base/memory.h"
#include "base/pipeline.h"
#include "models/lots/deviation.h"

#include <math.h>

enum { LOTS_PER_JOB = 32, LANES = 8 };

Market market_of(const Core *core, const float *bids)
{
    const Problem *problem = core->problem;
    Market market = {problem, core->toll, NEW_ALIGNED(double, problem->stride), core->offset};
    for (size_t b = 0; b < problem->stride; b++) {
        market.bids[b] = b < problem->branches ? core->bases[b] + bids[b] : -INFINITY;
        market.offset += bids[b];
    }
    return market;
}

VECTORIZED double saving_of(const Market *market, Lot lot, double *costs)
{
    fit_lot(market->problem, lot, market->toll, costs, NULL);
    double sums[LANES] = {0}, saving = 0;
    for (size_t start = 0; start < market->problem->stride; start += LANES)
        for (size_t i = 0; i < LANES; i++) {
            const double surplus = market->bids[start + i] - costs[start + i];
            sums[i] += MAX(surplus, 0);
        }
    for (size_t i = 0; i < LANES; i++)
        saving += sums[i];
    return saving;
}

typedef struct {
    const Market *market;
    const Lots *lots;
    const Budget *budget;
    Ranked *savings;
} Rating;

static void rate_some(void *context, size_t begin, size_t end)
{
    const Rating *rating = context;
    const Problem *problem = rating->market->problem;
    double *costs = NEW_ALIGNED(double, problem->stride);
    const bool is_late = budget_is_spent(rating->budget);
    for (size_t l = begin; l < end; l++) {
        const Lot lot = lot_at(rating->lots, l);
        const double saving = !is_usable(problem, lot) ? -INFINITY
                              : is_late                ? INFINITY
                                                       : saving_of(rating->market, lot, costs);
        rating->savings[l] = (Ranked){-saving, l};
    }
    free(costs);
}

Ranked *rate_lots(const Market *market, const Lots *lots, const Budget *budget)
{
    Rating rating = {market, lots, budget, NEW(Ranked, lots->count)};
    parallel_for(lots->count, LOTS_PER_JOB, budget->threads, rate_some, &rating);
    sort_ranked(rating.savings, lots->count);
    return rating.savings;
}

double market_bound(const Market *market, const Ranked *savings, size_t count, size_t k,
                    double beyond)
{
    double bound = market->offset;
    for (size_t l = 0; l < k; l++)
        bound -= fmax(fmax(l < count ? -savings[l].key : 0, beyond), 0);
    return bound;
}
