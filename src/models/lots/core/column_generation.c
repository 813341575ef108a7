#include "column_generation.h"

#include "base/memory.h"
#include "models/lots/pricing/hill_climbing.h"

#include <math.h>

enum { MOST_BLENDED = 8, FRESH_STARTS = 8, ADDED_LOTS = 100, MOST_PLACES = 64 };

void add_seeds(Draft *draft, size_t count, Lots *lots)
{
    const Problem *problem = draft->problem;
    size_t size_count = 0;
    int64_t *sizes = piece_counts(&problem->rules.space, &size_count);
    for (size_t seed = 0; seed < count; seed++) {
        double profile[MOST_SIZES] = {0};
        const size_t first = rng_below(&draft->rng, problem->branches);
        const size_t end = first + 1 + rng_below(&draft->rng, MOST_BLENDED);
        for (size_t b = first; b < MIN(end, problem->branches); b++)
            for (size_t s = 0; s < problem->sizes; s++)
                profile[s] += problem->demand[s * problem->stride + b];
        // Most are meant to go to that branch a few times over, and the others are of any size.
        const double multiplier =
            (double)MAX(problem->rules.multiplier.low, 1) + (double)rng_below(&draft->rng, 3);
        size_t size = 0;
        while (size + 1 < size_count && (double)sizes[size] * multiplier < problem->volumes[first])
            size++;
        uint8_t lot[MOST_SIZES];
        shape_lot(&problem->rules.space, profile,
                  sizes[seed % 4 ? size : rng_below(&draft->rng, size_count)], lot);
        if (is_usable(problem, lot))
            add_lot(lots, lot, problem->sizes);
    }
    free(sizes);
}

double grow_core(Draft *draft, Lots *starts)
{
    const Problem *problem = draft->problem;
    const bool is_listed = draft->all.count > 0;
    Market market = market_of(&draft->core, draft->bids);
    Lots climbed = {0}, lots = {0};
    if (!is_listed) {
        add_seeds(draft, FRESH_STARTS, starts);
        climb_from(&market, 1, starts, draft->budget, &climbed);
    }
    const Lots *candidates = is_listed ? &draft->all : &climbed;
    Ranked *savings = rate_lots(&market, candidates, draft->budget);
    const double bound = market_bound(&market, savings, candidates->count, problem->rules.k, 0);
    if (is_listed)
        draft->bound = MAX(draft->bound, bound);
    add_lots(&lots, &draft->core.lots);
    const size_t limit = lots.count + ADDED_LOTS + 2 * problem->rules.k;
    for (size_t l = 0; l < candidates->count && lots.count < limit && isfinite(savings[l].key); l++)
        add_lot(&lots, lot_at(candidates, savings[l].index), problem->sizes);
    replace_core(draft, lots);
    dictionary_free(&climbed);
    free(savings);
    free(market.bids);
    return bound;
}

// A branch then bids its cost with the other lots.
void grow_around_set(Draft *draft)
{
    const Problem *problem = draft->problem;
    if (draft->count < 2 || problem->rules.space.list)
        return;
    const size_t count = MIN(draft->count, MOST_PLACES),
                 first = rng_below(&draft->rng, draft->count);
    Market markets[MOST_PLACES];
    float *others = NEW_ALIGNED(float, problem->stride);
    Lots starts = {0}, lots = {0};
    for (size_t m = 0; m < count; m++) {
        const size_t place = (first + m) % draft->count, lot = draft->set[place];
        draft->set[place] = draft->set[place ? 0 : 1];
        least_among(&draft->core, draft->set, draft->count, others);
        draft->set[place] = lot;
        markets[m] = market_of(&draft->core, others);
        add_lot(&starts, lot_at(&draft->core.lots, lot), problem->sizes);
    }
    add_lots(&lots, &draft->core.lots);
    climb_from(markets, count, &starts, draft->budget, &lots);
    replace_core(draft, lots);
    for (size_t m = 0; m < count; m++)
        free(markets[m].bids);
    dictionary_free(&starts);

    free(others);
}
