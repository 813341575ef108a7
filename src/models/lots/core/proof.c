#include "proof.h"

#include "models/lots/pricing/enumeration.h"
#include "tree.h"

#include <math.h>

// The tree takes as many lots as it can pass over so often. It gets less work and fewer lots if
// they are not all that matter, for it then proves nothing.
static const double PASSES_OVER_CORE = 4000, VAIN_SHARE = 0.1, MOST_CORE_BYTES = 1e9;

// Adds to the core's lots all that could be in a better plan, or at least those that save most.
// Returns what no other saves more than.
static double scout_candidates(Draft *draft, const Market *market, size_t most, Lots *lots)
{
    add_lots(lots, &draft->core.lots);
    Ranked *savings = rate_lots(market, lots, draft->budget);
    const double rest = market_bound(market, savings, lots->count, draft->problem->rules.k - 1, 0);
    const Budget half = budget_share(draft->budget, 0.5);
    free(savings);
    const Ceilings ceilings = scout_lots(market, (rest - draft_cutoff(draft)) * (1 - 1e-9), most,
                                         draft->work, &half, lots);
    draft->bound = fmax(draft->bound, market->offset - ceilings.together);
    return ceilings.other;
}

// A plan with some lot deviates by at least `rest`, less that lot's saving.
static void branch_on(Draft *draft, const Lots *candidates, const Ranked *savings, size_t most,
                      double rest, double beyond)
{
    const double cutoff = draft_cutoff(draft);
    size_t count = 0;
    while (count < candidates->count && rest + savings[count].key < cutoff)
        count++;
    const bool is_whole = count <= most && rest - beyond >= cutoff;
    const double share = is_whole ? 1 : VAIN_SHARE;
    count = MIN(count, (size_t)((double)most * share));
    Lots lots = {0};
    for (size_t l = 0; l < count; l++)
        add_lot(&lots, lot_at(candidates, savings[l].index), draft->problem->sizes);
    if (!is_whole)
        add_lots(&lots, &draft->core.lots);
    replace_core(draft, lots);
    swap_lots(draft, 0);
    const double outside =
        rest - fmax(beyond, count < candidates->count ? -savings[count].key : -INFINITY);
    const double inside =
        explore_core(&draft->core, draft->bids, draft->work * share, draft->budget, draft->best);
    draft->bound = fmax(draft->bound, fmin(inside, outside));
}

void prove_lots(Draft *draft)
{
    const size_t k = draft->problem->rules.k;
    const double room = MOST_CORE_BYTES / (double)(draft->problem->stride * sizeof(float));
    const size_t most = (size_t)fmin(draft->work / PASSES_OVER_CORE, room) + FEW_LOTS + 4 * k;
    Market market = market_of(&draft->core, draft->bids);
    Lots scouted = {0};
    const double beyond =
        draft->all.count ? -INFINITY : scout_candidates(draft, &market, most, &scouted);
    const Lots *candidates = draft->all.count ? &draft->all : &scouted;
    Ranked *savings = rate_lots(&market, candidates, draft->budget);
    draft->bound = fmax(draft->bound, market_bound(&market, savings, candidates->count, k, beyond));
    if (!is_over(draft))
        branch_on(draft, candidates, savings, most,
                  market_bound(&market, savings, candidates->count, k - 1, beyond), beyond);
    dictionary_free(&scouted);
    free(savings);
    free(market.bids);
}
