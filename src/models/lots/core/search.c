#include "search.h"

#include "base/memory.h"
#include "base/pipeline.h"
#include "interchange.h"
#include "lagrangian.h"
#include "models/lots/allocation/allocate.h"
#include "models/lots/allocation/menu.h"
#include "models/lots/pricing/pricing.h"
#include "tree.h"

#include <math.h>

enum { CHAINS = 8, FEW_CHAINS = 2, MOST_DUAL_STEPS = 12, ROOT_STEPS = 150 };

static const double DUAL_TOLERANCE = 1e-5, LEAST_SHARE = 0.02;
// Few chains run if one try of all swaps takes this share of the work.
static const double DEAR_SHARE = 0.003;

CoreSearch new_core_search(const Instance *instance, const Budget *budget, Plan *best)
{
    CoreSearch search = {.instance = instance,
                         .budget = budget,
                         .rng = rng_seeded(budget->seed),
                         .core = new_core(instance, budget->threads),
                         .set = new_sequence(instance->rules.k),
                         .count = best->lots.count,
                         .duals = NEW_ALIGNED(float, instance->stride),
                         .best = best,
                         .exchanged_at = INFINITY,
                         .idle_cost = INFINITY};
    add_lots(&search.core.lots, &best->lots);
    core_set_total_dual(&search.core, 0, search.set, search.count);
    return search;
}

void core_search_free(CoreSearch *search)
{
    core_free(&search->core);
    dictionary_free(&search->all);
    dictionary_free(&search->offered);
    free(search->set);
    free(search->duals);
}

bool core_search_is_over(const CoreSearch *search)
{
    const double cost = search->best->cost;
    show_progress_of(search->budget, cost, fmin(search->bound.value, cost));
    return search->bound.value >= search_cutoff(search) || budget_is_spent(search->budget);
}

// Such a bound is a difference of large sums.
void add_lagrangian_bound(CoreSearch *search, double bound)
{
    const Instance *instance = search->instance;
    const double size = instance->unit * instance->volume +
                        fabs(total_dual_term(instance->rules.total, search->core.total_dual));
    search->bound.noise = fmax(search->bound.noise, 1e-9 * size);
    add_root_bound(&search->bound, capped(bound, search->idle_cost));
}

bool is_new_set(CoreSearch *search, const Lot *lots, size_t count)
{
    uint64_t fingerprint = 0;
    for (size_t place = 0; place < count; place++) {
        uint64_t hash = 0;
        for (size_t s = 0; s < search->instance->sizes; s++)
            hash = scramble(hash + lots[place][s] + 1);
        fingerprint += hash;
    }
    const size_t known = search->offered.count;
    return dictionary_add(&search->offered,
                          (Text){(const char *)&fingerprint, sizeof fingerprint}) == known;
}

// Finds the best plan with these lots of the core, unless that is known or cannot help.
static void offer(CoreSearch *search, const size_t *set)
{
    const Core *core = &search->core;
    Lot *lots = pick_lots(&core->lots, set, search->count);
    const Budget brief = hasty(search->instance, search->budget);
    if (dualized_value(core, set, search->count) < search_cutoff(search) &&
        is_new_set(search, lots, search->count))
        try_lots(core, set, search->count, search_cutoff(search), &brief, search->best,
                 &(double){0});
    free(lots);
}

void replace_core(CoreSearch *search, Lots lots)
{
    for (size_t place = 0; place < search->count; place++)
        search->set[place] =
            add_lot(&lots, lot_at(&search->core.lots, search->set[place]), search->instance->sizes);
    add_lots(&lots, &search->best->lots);
    core_set_lots(&search->core, lots);
    if (has_fees(&search->instance->rules)) {
        search->count =
            resize_set(&search->core, search->set, search->count, &search->rng, search->budget);
        return;
    }
    const size_t wanted = MIN(search->instance->rules.k, lots.count);
    complete_set(&search->core, search->set, search->count, wanted, search->budget);
    search->count = wanted;
}

void set_first_duals(CoreSearch *search)
{
    improve_set(&search->core, search->set, search->count, 0, &search->rng, search->budget);
    core_set_total_dual(&search->core, 0, search->set, search->count);
    offer(search, search->set);
}

static Response response_of_set(const CoreSearch *search)
{
    Lot *lots = pick_lots(&search->core.lots, search->set, search->count);
    Menu menu = new_menu(search->instance, lots, search->count, NULL);
    Choice choice = new_choice(search->instance);
    const Response response = choose_cheapest(&menu, search->core.total_dual, &choice);
    choice_free(&choice);
    menu_free(&menu);
    free(lots);
    return response;
}

// Adds to the duals this many times each branch's cost with the set.
static void shift_duals(CoreSearch *search, const size_t *set, float times)
{
    float *least = NEW_ALIGNED(float, search->instance->stride);
    least_among(&search->core, set, search->count, least);
    for (size_t b = 0; b < search->instance->branches; b++)
        search->duals[b] += times * least[b];
    free(least);
}

// The duals keep their distance from the costs with the set.
void tune_total_dual(CoreSearch *search)
{
    Core *core = &search->core;

    size_t *before = CLONE(search->set, search->count);
    shift_duals(search, before, -1);
    TotalDualSearch total_duals = {.total = search->instance->rules.total};
    do {
        if (total_duals.total_dual != core->total_dual || core->guide)
            core_set_total_dual(core, total_duals.total_dual, search->set, search->count);
        improve_set(core, search->set, search->count, 0, &search->rng, search->budget);
    } while (total_duals.steps < MOST_DUAL_STEPS && !budget_is_spent(search->budget) &&
             next_total_dual(&total_duals, response_of_set(search), DUAL_TOLERANCE));
    offer(search, search->set);
    shift_duals(search, before, 1);
    free(before);
}

void tune_lot_duals(CoreSearch *search)
{
    if (search->instance->rules.min_lots > 1)
        core_set_guide(&search->core, pricer_of(&search->core, search->duals).duals);
}

typedef struct {
    const CoreSearch *search;
    double work;
    size_t *sets;
    Rng rngs[CHAINS];
    Ranked values[CHAINS];
} Chains;

static void follow_chains(void *context, size_t begin, size_t end)
{
    Chains *chains = context;
    const CoreSearch *search = chains->search;
    for (size_t c = begin; c < end; c++)
        chains->values[c] =
            (Ranked){improve_set(&search->core, chains->sets + c * search->count, search->count,
                                 chains->work, &chains->rngs[c], search->budget),
                     c};
}

void swap_lots(CoreSearch *search, double work)
{
    const size_t count = search->count;
    const bool are_dear = (double)(count * search->core.lots.count) > DEAR_SHARE * search->work;
    const size_t chain_count = are_dear ? FEW_CHAINS : CHAINS;
    Chains chains = {
        .search = search, .work = work / CHAINS, .sets = NEW(size_t, chain_count * count)};
    for (size_t c = 0; c < chain_count; c++) {
        chains.rngs[c] = rng_fork(&search->rng);
        COPY(chains.sets + c * count, search->set, count);
    }
    parallel_for(chain_count, 1, search->budget->threads, follow_chains, &chains);
    sort_ranked(chains.values, chain_count);
    COPY(search->set, chains.sets + chains.values->index * count, count);
    for (size_t c = 0; c < chain_count; c++)
        offer(search, chains.sets + chains.values[c].index * count);
    free(chains.sets);
}

// The lots with the greatest shares in the relaxed plan come first, and then those that save most.
static void order_by_shares(Ascent *ascent, size_t count)
{
    for (size_t l = 0; l < count; l++) {
        const double share = ascent->shares[ascent->savings[l].index];
        ascent->savings[l].key = share > LEAST_SHARE ? -share : (double)l;
    }
    sort_ranked(ascent->savings, count);
}

double raise_core_duals(CoreSearch *search, size_t most, Lots *favoured)
{
    const Core *core = &search->core;
    if (core->lots.count <= search->instance->rules.k && !has_fees(&search->instance->rules)) {
        least_among(core, search->set, search->count, search->duals);
        return dualized_value(core, search->set, search->count);
    }
    Node node = root_node(core, search->duals);
    Ascent ascent = new_lot_ascent(core, search->budget);
    raise_lot_bound(&ascent, &node, search_cutoff(search), ROOT_STEPS);
    COPY(search->duals, node.duals, search->instance->stride);
    order_by_shares(&ascent, core->lots.count);
    for (size_t l = 0; l < MIN(most, core->lots.count); l++)
        add_lot(favoured, lot_at(&core->lots, ascent.savings[l].index), search->instance->sizes);
    for (size_t place = 0; place < search->count; place++)
        node.lots[place] = ascent.savings[place].index;
    if (improve_set(core, node.lots, search->count, 0, &search->rng, search->budget) <
        dualized_value(core, search->set, search->count))
        COPY(search->set, node.lots, search->count);
    offer(search, node.lots);
    lot_ascent_free(&ascent);
    lot_node_free(&node);
    return node.bound;
}
