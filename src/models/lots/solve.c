#include "solve.h"

#include "deviation.h"
#include "models/lots/core/column_generation.h"
#include "models/lots/core/proof.h"

#include <math.h>

enum { FIRST_SEEDS = 100, MOST_ROUNDS = 12, SWAPS_PER_ROUND = 10, ROAMS = 6 };

static const double DEFAULT_WORK = 3e7;
// The space is listed if rating it takes at most this share of the work: at once, or else when the
// core has settled without that.
static const double EARLY_LISTING = 0.03, LATE_LISTING = 0.3, MOST_LISTED = 5e6;
static const double ROAMING_SHARE = 0.05;
// The core has settled when new lots would close no more than this share of the gap.
static const double SETTLED = 0.1;

// Few branches leave time for more passes, and with very many there must be fewer.
static double default_work(const Problem *problem)
{
    const double branches = (double)problem->stride;
    return DEFAULT_WORK * fmin(fmax(1000 / (branches + 100), 1), 4000 / branches);
}

// False if that has been done, or would take too long.
static bool list_space(Draft *draft, double share)
{
    const Space *space = &draft->problem->rules.space;
    const double count = count_lots(space), work = count * fitting_work(draft->problem);
    const bool is_small =
        count <= FEW_LOTS || (count <= MOST_LISTED && work <= share * draft->work);
    if (draft->all.count > 0 || !(space->list || is_small))
        return false;
    draft->all = list_lots(space);
    return true;
}

static bool has_few_lots(const Draft *draft)
{
    return draft->all.count > 0 && draft->all.count <= FEW_LOTS;
}

static void fill_core(Draft *draft, const Lots *hints)
{
    const Problem *problem = draft->problem;
    const Lots *given = has_few_lots(draft) ? &draft->all : hints;
    Lots lots = {0};
    for (size_t l = 0; l < given->count; l++)
        if (is_usable(problem, lot_at(given, l)))
            add_lot(&lots, lot_at(given, l), problem->sizes);
    if (!has_few_lots(draft))
        add_seeds(draft, FIRST_SEEDS + 2 * problem->rules.k, &lots);
    replace_core(draft, lots);
    open_bids(draft);
}

// Improves the toll, the set, the bids and the core by turns.
static void settle_core(Draft *draft)
{
    bool is_settled = false;
    for (size_t round = 0; round < MOST_ROUNDS && !is_settled && !is_over(draft); round++) {
        Lots favoured = {0};
        tune_toll(draft);
        swap_lots(draft, SWAPS_PER_ROUND * (double)(draft->count * draft->core.lots.count));
        const double inside = raise_bids(draft, 2 * draft->problem->rules.k + 8, &favoured);
        const double bound = has_few_lots(draft) ? inside : grow_core(draft, &favoured);
        const double cutoff = draft_cutoff(draft);
        is_settled = inside - bound <= SETTLED * fmax(cutoff - bound, 1e-4 * cutoff);
        if (draft->all.count == 0)
            grow_around_set(draft);
        dictionary_free(&favoured);
    }
}

// Where the proof has failed, a better plan may still be found.
static void roam(Draft *draft)
{
    for (size_t turn = 0; turn < ROAMS && !is_over(draft); turn++) {
        grow_around_set(draft);
        swap_lots(draft, draft->work * ROAMING_SHARE);
    }
}

double search_lots(const Problem *problem, const Lots *hints, const Budget *budget, Plan *best)
{
    Budget growing = *budget;
    Draft draft = new_draft(problem, &growing, best);
    draft.work = default_work(problem) * budget->effort;
    list_space(&draft, EARLY_LISTING);
    fill_core(&draft, hints);
    for (;;) {
        settle_core(&draft);
        if (list_space(&draft, LATE_LISTING))
            settle_core(&draft);
        if (!is_over(&draft))
            prove_lots(&draft);
        if (gap_is_closed(best->deviation, draft.bound))
            break;
        roam(&draft);
        if (is_over(&draft) || !budget_is_open_ended(budget))
            break;
        draft.work *= 4;
        growing.effort *= 4;
    }
    const double bound = draft.bound >= draft_cutoff(&draft) ? best->deviation : draft.bound;
    draft_free(&draft);
    return bound;
}
