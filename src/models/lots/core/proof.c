#include "proof.h"

#include "models/lots/parameters.h"
#include "models/lots/pricing/enumeration.h"
#include "tree.h"

#include <math.h>

// The tree takes as many lots as it can pass over so often. It gets less work and fewer lots if
// they are not all that matter, for it then proves nothing.
static const double PASSES_OVER_CORE = 4000, VAIN_SHARE = 0.1, MOST_CORE_BYTES = 1e9;

// Adds to the core's lots all that could be in a better plan, or at least those that save most.
// Returns what no other saves more than.
static double enumerate_candidates(CoreSearch *search, const Pricer *pricer, size_t most,
                                   Lots *lots)
{
    add_lots(lots, &search->core.lots);
    Ranked *savings = rate_lots(pricer, lots, search->budget);
    const double rest = lagrangian_lot_bound(
        pricer, savings, lots->count, most_lot_types(search->instance, search->best->cost) - 1, 0);
    const Budget half = budget_share(search->budget, 0.5);
    free(savings);
    const Ceilings ceilings = enumerate_lots(pricer, (rest - search_cutoff(search)) * (1 - 1e-9),
                                             most, search->work, &half, lots);
    add_lagrangian_bound(search, pricer->offset - ceilings.together);
    return ceilings.other;
}

// A plan with some lot costs at least `rest`, less that lot's saving.
static void branch_on(CoreSearch *search, const Lots *candidates, const Ranked *savings,
                      size_t most, double rest, double beyond)
{
    const double cutoff = search_cutoff(search);
    size_t count = 0;
    while (count < candidates->count && rest + savings[count].key < cutoff)
        count++;
    const bool is_whole = count <= most && rest - beyond >= cutoff;
    const double share = is_whole ? 1 : VAIN_SHARE;
    count = MIN(count, (size_t)((double)most * share));
    Lots lots = {0};
    for (size_t l = 0; l < count; l++)
        add_lot(&lots, lot_at(candidates, savings[l].index), search->instance->sizes);
    if (!is_whole)
        add_lots(&lots, &search->core.lots);
    replace_core(search, lots);
    tune_lot_duals(search);
    swap_lots(search, 0);
    const double outside =
        rest - fmax(beyond, count < candidates->count ? -savings[count].key : -INFINITY);
    const double inside = explore_core(&search->core, search->duals, search->work * share,
                                       search->budget, search->best);
    add_tree_bound(&search->bound, fmin(inside, outside), search_cutoff(search));
}

void prove_lots(CoreSearch *search)
{
    const size_t k = most_lot_types(search->instance, search->best->cost);
    const double room = MOST_CORE_BYTES / (double)(search->instance->stride * sizeof(float));
    const size_t most =
        (size_t)fmin(search->work / PASSES_OVER_CORE, room) + FEW_LOTS + 4 * likely_count(search);
    Pricer pricer = pricer_of(&search->core, search->duals);
    Lots enumerated = {0};
    const double beyond =
        search->all.count ? -INFINITY : enumerate_candidates(search, &pricer, most, &enumerated);
    const Lots *candidates = search->all.count ? &search->all : &enumerated;
    Ranked *savings = rate_lots(&pricer, candidates, search->budget);
    add_lagrangian_bound(search,
                         lagrangian_lot_bound(&pricer, savings, candidates->count, k, beyond));
    if (!core_search_is_over(search))
        branch_on(search, candidates, savings, most,
                  lagrangian_lot_bound(&pricer, savings, candidates->count, k - 1, beyond), beyond);
    dictionary_free(&enumerated);
    free(savings);
    free(pricer.duals);
}
