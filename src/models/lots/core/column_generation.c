#include "column_generation.h"

#include "base/memory.h"
#include "models/lots/pricing/hill_climbing.h"

#include <math.h>

enum {
    MOST_BLENDED = 8,
    FRESH_STARTS = 8,
    ADDED_LOTS = 100,
    MOST_PLACES = 64,
    SAMPLED_BRANCHES = 1536
};
// The climbs around a set see at most so many cells of demand in all.
enum { CELLS_PER_TURN = 4000000 };

void add_seeds(CoreSearch *search, size_t count, Lots *lots)
{
    const Instance *instance = search->instance;
    size_t size_count = 0;
    int64_t *sizes = piece_counts(&instance->rules.space, &size_count);
    for (size_t seed = 0; seed < count; seed++) {
        double profile[MOST_SIZES] = {0};
        const size_t first = rng_below(&search->rng, instance->branches);
        const size_t end = first + 1 + rng_below(&search->rng, MOST_BLENDED);
        for (size_t b = first; b < MIN(end, instance->branches); b++)
            for (size_t s = 0; s < instance->sizes; s++)
                profile[s] += instance->demand[s * instance->stride + b];
        // Most are meant to go to that branch a few times over, and the others are of any size.
        const double multiplier =
            (double)MAX(instance->rules.multiplier.low, 1) + (double)rng_below(&search->rng, 3);
        size_t size = 0;
        while (size + 1 < size_count && (double)sizes[size] * multiplier < instance->volumes[first])
            size++;
        uint8_t lot[MOST_SIZES];
        shape_lot(&instance->rules.space, profile,
                  sizes[seed % 4 ? size : rng_below(&search->rng, size_count)], lot);
        if (is_usable(instance, lot))
            add_lot(lots, lot, instance->sizes);
    }
    free(sizes);
}

// Among very many branches, a sample shows the way as well as all.
static void climb_roughly(const CoreSearch *search, const Pricer *pricer, const Lots *starts,
                          Lots *found)
{
    if (search->instance->branches < 2 * (size_t)SAMPLED_BRANCHES) {
        climb_from(pricer, 1, starts, search->budget, found);
        return;
    }
    Instance sample;
    const Pricer rough = pricer_of_sample(pricer, SAMPLED_BRANCHES, &sample);
    climb_from(&rough, 1, starts, search->budget, found);
    free(rough.duals);
    lot_instance_free(&sample);
}

double grow_core(CoreSearch *search, Lots *starts)
{
    const Instance *instance = search->instance;
    const bool is_listed = search->all.count > 0;
    Pricer pricer = pricer_of(&search->core, search->duals);
    Lots climbed = {0}, lots = {0};
    if (!is_listed) {
        add_seeds(search, FRESH_STARTS, starts);
        climb_roughly(search, &pricer, starts, &climbed);
    }
    const Lots *candidates = is_listed ? &search->all : &climbed;
    Ranked *savings = rate_lots(&pricer, candidates, search->budget);
    const double bound =
        lagrangian_lot_bound(&pricer, savings, candidates->count, instance->rules.k, 0);
    if (is_listed)
        add_lagrangian_bound(search, bound);
    add_lots(&lots, &search->core.lots);
    const size_t limit = lots.count + ADDED_LOTS + 2 * likely_count(search);
    for (size_t l = 0; l < candidates->count && lots.count < limit && isfinite(savings[l].key); l++)
        add_lot(&lots, lot_at(candidates, savings[l].index), instance->sizes);
    replace_core(search, lots);
    dictionary_free(&climbed);
    free(savings);
    free(pricer.duals);
    return bound;
}

// A branch's dual is then its cost with the other lots.
void grow_around_set(CoreSearch *search)
{
    const Instance *instance = search->instance;
    if (search->count < 2 || instance->rules.space.list)
        return;
    const size_t affordable = CELLS_PER_TURN / (instance->branches * instance->sizes),
                 count = MIN(MIN(search->count, MOST_PLACES), MAX(affordable, 2)),
                 first = rng_below(&search->rng, search->count);
    Pricer pricers[MOST_PLACES];
    float *others = NEW_ALIGNED(float, instance->stride);
    Lots starts = {0}, lots = {0};
    for (size_t m = 0; m < count; m++) {
        const size_t place = (first + m) % search->count, lot = search->set[place];
        search->set[place] = search->set[place ? 0 : 1];
        least_among(&search->core, search->set, search->count, others);
        search->set[place] = lot;
        pricers[m] = pricer_of(&search->core, others);
        add_lot(&starts, lot_at(&search->core.lots, lot), instance->sizes);
    }
    add_lots(&lots, &search->core.lots);
    climb_from(pricers, count, &starts, search->budget, &lots);
    replace_core(search, lots);
    for (size_t m = 0; m < count; m++)
        free(pricers[m].duals);
    dictionary_free(&starts);

    free(others);
}
