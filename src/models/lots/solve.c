#include "solve.h"

#include "base/memory.h"
#include "construct.h"
#include "models/lots/core/column_generation.h"
#include "models/lots/core/exchange.h"
#include "models/lots/core/proof.h"
#include "models/lots/pricing/pricing.h"

#include <math.h>

#include "parameters.h"

// False if that has been done, or would take too long.
static bool list_space(CoreSearch *search, double share)
{
    const Space *space = &search->instance->rules.space;
    const double count = count_lots(space), work = count * pricing_work(search->instance);
    const bool is_small =
        count <= FEW_LOTS || (count <= MOST_LISTED && work <= share * search->work);
    if (search->all.count > 0 || !(space->list || is_small))
        return false;
    search->all = list_lots(space);
    return true;
}

static bool has_few_lots(const CoreSearch *search)
{
    return search->all.count > 0 && search->all.count <= FEW_LOTS;
}

static void fill_core(CoreSearch *search, const Lots *hints)
{
    const Instance *instance = search->instance;
    const Lots *given = has_few_lots(search) ? &search->all : hints;
    Lots lots = {0};
    for (size_t l = 0; l < given->count; l++)
        if (is_usable(instance, lot_at(given, l)))
            add_lot(&lots, lot_at(given, l), instance->sizes);
    if (!has_few_lots(search))
        add_seeds(search, FIRST_SEEDS + 2 * likely_count(search), &lots);
    replace_core(search, lots);
    set_first_duals(search);
}

// Those of the branches, and by turns with them those of the lots' minimums.
static double raise_duals(CoreSearch *search, Lots *favoured)
{
    const size_t most = 2 * likely_count(search) + 8;
    double bound = raise_core_duals(search, most, favoured);
    for (size_t turn = 0; search->instance->rules.min_lots > 1 && turn < LOT_DUAL_TURNS; turn++) {
        tune_lot_duals(search);
        bound = raise_core_duals(search, most, favoured);
    }
    return bound;
}

// Improves the total dual, the set, the duals and the core by turns.
static void settle_core(CoreSearch *search)
{
    bool is_settled = false;
    for (size_t round = 0; round < MOST_ROUNDS && !is_settled && !core_search_is_over(search);
         round++) {
        Lots favoured = {0};
        tune_total_dual(search);
        swap_lots(search, SWAPS_PER_ROUND * (double)(search->count * search->core.lots.count));
        const double inside = raise_duals(search, &favoured);
        exchange_lots(search);
        const double bound = has_few_lots(search) ? inside : grow_core(search, &favoured);
        const double cutoff = search_cutoff(search);
        is_settled = inside - bound <= SETTLED * fmax(cutoff - bound, LEAST_GAP * cutoff);
        if (search->all.count == 0)
            grow_around_set(search);
        dictionary_free(&favoured);
    }
}

// Where the proof has failed, a better plan may still be found.
static void search_further(CoreSearch *search)
{
    for (size_t turn = 0; turn < LAST_SEARCHES && !core_search_is_over(search); turn++) {
        grow_around_set(search);
        swap_lots(search, search->work * LAST_SEARCH_SHARE);
        exchange_lots(search);
    }
}

// With fees, the search knows only plans that order something. Returns the cost of the one that
// does not, or infinity.
static double offer_idle_plan(const Instance *instance, Plan *best)
{
    const LotRules *rules = &instance->rules;
    if (!has_fees(rules) || rules->multiplier.low > 0 || rules->total.low > 0)
        return INFINITY;
    Plan idle = plan_of(instance, (Lot[]){lot_at(&best->lots, 0)}, NEW(size_t, instance->branches),
                        NEW(int64_t, instance->branches));
    const double cost = idle.cost;
    keep_closer(best, &idle);
    return cost;
}

Bound solve_lots(const Instance *given, const Lots *hints, const Budget *budget, Plan *best)
{
    const double idle_cost = offer_idle_plan(given, best);
    Instance narrowed = *given;
    narrowed.rules.k = most_lot_types(given, best->cost);
    const Instance *instance = &narrowed;
    Budget growing = *budget;
    CoreSearch search = new_core_search(instance, &growing, best);
    search.idle_cost = idle_cost;
    search.work = stage_work(instance) * budget->effort;
    list_space(&search, EARLY_LISTING);
    fill_core(&search, hints);
    for (;;) {
        settle_core(&search);
        if (list_space(&search, LATE_LISTING))
            settle_core(&search);
        if (!core_search_is_over(&search))
            prove_lots(&search);
        if (gap_is_closed(best->cost, search.bound.value))
            break;
        search_further(&search);
        if (core_search_is_over(&search) || !budget_is_open_ended(budget))
            break;
        search.work *= WORK_GROWTH;
        growing.effort *= WORK_GROWTH;
    }
    // No cost lies between the cutoff and the plan's.
    Bound bound = search.bound;
    bound.is_exhausted = bound.value >= search_cutoff(&search);
    bound.value = bound.is_exhausted ? NAN : bound.value;
    core_search_free(&search);
    return bound;
}

void find_best_lot(const Instance *instance, const size_t *members, size_t count,
                   const Budget *budget, uint8_t *lot)
{
    LotRules rules = instance->rules;
    rules.k = 1;
    rules.open_cost = 0;
    rules.min_lots = 0;
    rules.total = (Range){0, UNLIMITED};
    Instance group = instance_of_branches(instance, &rules, members, count);
    const Budget brief = {.deadline = budget_is_spent(budget) ? 0 : INFINITY,
                          .effort = GROUP_EFFORT,
                          .seed = budget->seed,
                          .threads = budget->threads};
    Plan plan = {0};
    is_impossible(&group, &brief, &plan, NULL);
    solve_lots(&group, &(Lots){0}, &brief, &plan);
    COPY(lot, lot_at(&plan.lots, 0), instance->sizes);
    lot_plan_free(&plan);
    lot_instance_free(&group);
}
