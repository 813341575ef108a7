#include "search.h"

#include "base/memory.h"
#include "base/pipeline.h"
#include "interchange.h"
#include "lagrangian.h"
#include "models/lots/allocation/menu.h"
#include "tree.h"

#include <math.h>

enum { CHAINS = 8, FEW_CHAINS = 2, MOST_TOLLS = 12, ROOT_STEPS = 150 };

static const double TOLL_TOLERANCE = 1e-5, LEAST_SHARE = 0.02;
// Few chains run if one try of all swaps takes this share of the work.
static const double DEAR_SHARE = 0.003;

Draft new_draft(const Problem *problem, const Budget *budget, Plan *best)
{
    Draft draft = {.problem = problem,
                   .budget = budget,
                   .rng = rng_seeded(budget->seed),
                   .core = new_core(problem, budget->threads),
                   .set = new_sequence(problem->rules.k),
                   .count = best->lots.count,
                   .bids = NEW_ALIGNED(float, problem->stride),
                   .best = best};
    add_lots(&draft.core.lots, &best->lots);
    core_set_toll(&draft.core, 0, draft.set, draft.count);
    return draft;
}

void draft_free(Draft *draft)
{
    core_free(&draft->core);
    dictionary_free(&draft->all);
    dictionary_free(&draft->offered);
    free(draft->set);
    free(draft->bids);
}

bool is_over(const Draft *draft)
{
    const double deviation = draft->best->deviation;
    show_progress_of(draft->budget, deviation, fmin(draft->bound, deviation));
    return draft->bound >= draft_cutoff(draft) || budget_is_spent(draft->budget);
}

// Finds the best plan with these lots of the core, unless that is known or cannot help. Two sets
// with one fingerprint would cost a try, and never the proof.
static void offer(Draft *draft, const size_t *set)
{
    const Core *core = &draft->core;
    uint64_t fingerprint = 0;
    for (size_t place = 0; place < draft->count; place++) {
        uint64_t hash = 0;
        for (size_t s = 0; s < draft->problem->sizes; s++)
            hash = scramble(hash + lot_at(&core->lots, set[place])[s] + 1);
        fingerprint += hash;
    }
    const size_t known = draft->offered.count;
    if (tolled_value(core, set, draft->count) < draft_cutoff(draft) &&
        dictionary_add(&draft->offered, (Text){(const char *)&fingerprint, sizeof fingerprint}) ==
            known)
        try_lots(core, set, draft->count, draft_cutoff(draft), draft->budget, draft->best,
                 &(double){0});
}

void replace_core(Draft *draft, Lots lots)
{
    for (size_t place = 0; place < draft->count; place++)
        draft->set[place] =
            add_lot(&lots, lot_at(&draft->core.lots, draft->set[place]), draft->problem->sizes);
    add_lots(&lots, &draft->best->lots);
    core_set_lots(&draft->core, lots);
    const size_t wanted = MIN(draft->problem->rules.k, lots.count);
    complete_set(&draft->core, draft->set, draft->count, wanted, draft->budget);
    draft->count = wanted;
}

void open_bids(Draft *draft)
{
    improve_set(&draft->core, draft->set, draft->count, 0, &draft->rng, draft->budget);
    core_set_toll(&draft->core, 0, draft->set, draft->count);
    offer(draft, draft->set);
}

static Response response_of_set(const Draft *draft)
{
    Lot *lots = pick_lots(&draft->core.lots, draft->set, draft->count);
    Menu menu = new_menu(draft->problem, lots, draft->count, NULL);
    Choice choice = new_choice(draft->problem);
    const Response response = choose_cheapest(&menu, draft->core.toll, &choice);
    choice_free(&choice);
    menu_free(&menu);
    free(lots);
    return response;
}

// Adds to the bids this many times each branch's cost with the set.
static void shift_bids(Draft *draft, const size_t *set, float times)
{
    float *least = NEW_ALIGNED(float, draft->problem->stride);
    least_among(&draft->core, set, draft->count, least);
    for (size_t b = 0; b < draft->problem->branches; b++)
        draft->bids[b] += times * least[b];
    free(least);
}

// The bids keep their distance from the costs with the set.
void tune_toll(Draft *draft)
{
    Core *core = &draft->core;

    size_t *before = CLONE(draft->set, draft->count);
    shift_bids(draft, before, -1);
    TollSearch tolls = {.total = draft->problem->rules.total};
    do {
        if (tolls.toll != core->toll)
            core_set_toll(core, tolls.toll, draft->set, draft->count);
        improve_set(core, draft->set, draft->count, 0, &draft->rng, draft->budget);
    } while (tolls.steps < MOST_TOLLS && !budget_is_spent(draft->budget) &&
             next_toll(&tolls, response_of_set(draft), TOLL_TOLERANCE));
    offer(draft, draft->set);
    shift_bids(draft, before, 1);
    free(before);
}

typedef struct {
    const Draft *draft;
    double work;
    size_t *sets;
    Rng rngs[CHAINS];
    Ranked values[CHAINS];
} Chains;

static void follow_chains(void *context, size_t begin, size_t end)
{
    Chains *chains = context;
    const Draft *draft = chains->draft;
    for (size_t c = begin; c < end; c++)
        chains->values[c] =
            (Ranked){improve_set(&draft->core, chains->sets + c * draft->count, draft->count,
                                 chains->work, &chains->rngs[c], draft->budget),
                     c};
}

void swap_lots(Draft *draft, double work)
{
    const size_t count = draft->count;
    const bool are_dear = (double)(count * draft->core.lots.count) > DEAR_SHARE * draft->work;
    const size_t chain_count = are_dear ? FEW_CHAINS : CHAINS;
    Chains chains = {
        .draft = draft, .work = work / CHAINS, .sets = NEW(size_t, chain_count * count)};
    for (size_t c = 0; c < chain_count; c++) {
        chains.rngs[c] = rng_fork(&draft->rng);
        COPY(chains.sets + c * count, draft->set, count);
    }
    parallel_for(chain_count, 1, draft->budget->threads, follow_chains, &chains);
    sort_ranked(chains.values, chain_count);
    COPY(draft->set, chains.sets + chains.values->index * count, count);
    for (size_t c = 0; c < chain_count; c++)
        offer(draft, chains.sets + chains.values[c].index * count);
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

double raise_bids(Draft *draft, size_t most, Lots *favoured)
{
    const Core *core = &draft->core;
    if (core->lots.count <= draft->problem->rules.k) {
        least_among(core, draft->set, draft->count, draft->bids);
        return tolled_value(core, draft->set, draft->count);
    }
    Node node = root_node(core, draft->bids);
    Ascent ascent = new_lot_ascent(core, draft->budget);
    raise_lot_bound(&ascent, &node, draft_cutoff(draft), ROOT_STEPS);
    COPY(draft->bids, node.bids, draft->problem->stride);
    order_by_shares(&ascent, core->lots.count);
    for (size_t l = 0; l < MIN(most, core->lots.count); l++)
        add_lot(favoured, lot_at(&core->lots, ascent.savings[l].index), draft->problem->sizes);
    for (size_t place = 0; place < draft->count; place++)
        node.lots[place] = ascent.savings[place].index;
    if (improve_set(core, node.lots, draft->count, 0, &draft->rng, draft->budget) <
        tolled_value(core, draft->set, draft->count))
        COPY(draft->set, node.lots, draft->count);
    offer(draft, node.lots);
    lot_ascent_free(&ascent);
    lot_node_free(&node);
    return node.bound;
}
