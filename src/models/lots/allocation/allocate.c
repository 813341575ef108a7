#include "allocate.h"

#include "base/memory.h"
#include "minimum_order.h"
#include "models/lots/deviation.h"
#include "models/lots/totals.h"
#include "multiple_choice_knapsack.h"

#include <math.h>

static const double DUAL_TOLERANCE = 1e-13;

// At the best total dual, two choices are cheapest, one on each side of the total's end.
typedef struct {
    const Menu *menu;
    Choice *choice;
    const Choice *other;
    int64_t lack; // of the first, in pieces; it may be negative
} Blend;

// Gives the branch this instead, if that costs no more and comes closer to what it should have.
static void try_instead(Blend *blend, size_t branch, size_t lot, int64_t multiplier, double wanted)
{
    const Menu *menu = blend->menu;
    Choice *choice = blend->choice;
    const int64_t before = pieces_for(menu, choice, branch), after = menu->pieces[lot] * multiplier;
    if (fabs((double)after - wanted) < fabs((double)before - wanted) &&
        is_no_dearer(cost_of(menu, branch, lot, multiplier), MAX(before, after),
                     cost_of(menu, branch, choice->lot_of[branch], choice->multipliers[branch]))) {
        choice->lot_of[branch] = lot;
        choice->multipliers[branch] = multiplier;
        blend->lack -= after - before;
    }
}

static void take_share(Blend *blend, size_t branch, double share)
{
    const Menu *menu = blend->menu;
    const double wanted =
        (double)pieces_for(menu, blend->choice, branch) + share * (double)blend->lack;
    const size_t own = blend->choice->lot_of[branch], other = blend->other->lot_of[branch];
    try_instead(blend, branch, own, multiplier_for(menu, own, wanted), wanted);
    try_instead(blend, branch, other, multiplier_for(menu, other, wanted), wanted);
    try_instead(blend, branch, other, blend->other->multipliers[branch], wanted);
}

static int64_t difference_at(const Blend *blend, size_t branch)
{
    return llabs(pieces_for(blend->menu, blend->choice, branch) -
                 pieces_for(blend->menu, blend->other, branch));
}

// The branches in which the choices differ share the lack by their volume; else a surplus that
// costs the same everywhere would go to one of them. Returns the one with most left to give.
static size_t blend_choices(Blend *blend)
{
    const Instance *instance = blend->menu->instance;
    double volume = 0;
    for (size_t b = 0; b < instance->branches; b++)
        volume += difference_at(blend, b) ? instance->volumes[b] + 1 : 0;
    for (size_t b = 0; b < instance->branches; b++)
        if (difference_at(blend, b)) {
            take_share(blend, b, (instance->volumes[b] + 1) / MAX(volume, 1));
            volume -= instance->volumes[b] + 1;
        }
    size_t pivot = 0;
    for (size_t b = instance->branches; b-- > 0;) {
        if (difference_at(blend, b))
            take_share(blend, b, 1);
        pivot = difference_at(blend, b) > difference_at(blend, pivot) ? b : pivot;
    }
    return pivot;
}

static void swap_choices(Choice *a, Choice *b)
{
    const Choice first = *a;
    *a = *b;
    *b = first;
}

// Leaves a choice that is cheapest at the menu's total dual and near the total. False if the bound
// has reached the cutoff.
static bool relax_total(Menu *menu, Range total, double cutoff, Choice *choice, size_t *pivot,
                        Allocation *allocation)
{
    const Instance *instance = menu->instance;
    Choice weak = new_choice(instance), strong = new_choice(instance);
    TotalDualSearch search = {.total = total};
    Response response;
    for (;;) {
        response = choose_cheapest(menu, search.total_dual, choice);
        allocation->work += (double)menu->count * (fitting_work(instance) + 15) + 30;
        const double bound = response.deviation + search.total_dual * response.pieces -
                             total_dual_term(total, search.total_dual);
        allocation->bound = MAX(allocation->bound, bound);
        if (bound >= cutoff || !next_total_dual(&search, response, DUAL_TOLERANCE))
            break;
        swap_choices(choice, search.short_of_end.pieces == response.pieces ? &weak : &strong);
    }
    const double first = search.short_of_end.pieces;
    const int64_t end = first > (double)total.high ? total.high : total.low;
    if (allocation->bound < cutoff && search.has_met && response.pieces != (double)end) {
        swap_choices(choice, &weak);
        Blend blend = {menu, choice, &strong, end - (int64_t)first};
        *pivot = blend_choices(&blend);
    }
    choice_free(&weak);
    choice_free(&strong);
    return allocation->bound < cutoff;
}

static int64_t pieces_of(const Menu *menu, const Choice *choice)
{
    int64_t pieces = 0;
    for (size_t b = 0; b < menu->instance->branches; b++)
        pieces += pieces_for(menu, choice, b);
    return pieces;
}

// Whether the choice meets the total, and leaves no slack where the total's dual is not 0.
static bool is_complete(const Menu *menu, Range total, const Choice *choice)
{
    const int64_t pieces = pieces_of(menu, choice);
    return menu->total_dual == 0 ? is_within(pieces, total)
                                 : pieces == (menu->total_dual > 0 ? total.high : total.low);
}

// With no regard to --min-lots. The cutoff and the bound are on the deviation alone.
static Allocation allocate_freely(Menu *menu, double cutoff, const Budget *budget)
{
    const Instance *instance = menu->instance;
    const Range total = narrow_total(instance->rules.total, menu->pieces, menu->count,
                                     (int64_t)instance->branches, instance->rules.multiplier);
    Allocation allocation = {0};
    Choice choice = new_choice(instance);
    TotalFit packing = {.bound = INFINITY};
    size_t pivot = 0;
    if (total.low <= total.high && relax_total(menu, total, cutoff, &choice, &pivot, &allocation))
        packing = is_complete(menu, total, &choice)
                      ? (TotalFit){true, INFINITY, 0}
                      : meet_total(menu, total, pivot, cutoff, budget, &choice);
    allocation.bound = MAX(allocation.bound, packing.bound);
    allocation.work += packing.work;
    ASSERT(!packing.is_found || is_within(pieces_of(menu, &choice), instance->rules.total));
    if (packing.is_found)
        allocation.plan = plan_of(instance, menu->lots, choice.lot_of, choice.multipliers);
    else
        choice_free(&choice);
    return allocation;
}

static bool keeps_minimum(const Instance *instance, const Plan *plan)
{
    int64_t *ordered = NEW(int64_t, plan->lots.count);
    for (size_t b = 0; b < instance->branches; b++)
        ordered[plan->lot_of[b]] += plan->multipliers[b];
    bool keeps = true;
    for (size_t l = 0; l < plan->lots.count; l++)
        keeps = keeps && (ordered[l] == 0 || ordered[l] >= instance->rules.min_lots);
    free(ordered);
    return keeps;
}

Allocation allocate_lots(const Instance *instance, const Lot *lots, size_t count,
                         const size_t *only_lot, double cutoff, const Budget *budget)
{
    const double open_cost = instance->rules.open_cost * (double)count;
    Menu menu = new_menu(instance, lots, count, only_lot);
    Allocation allocation = allocate_freely(&menu, cutoff - open_cost, budget);
    if (instance->rules.min_lots > 1 && allocation.plan.lot_of &&
        !keeps_minimum(instance, &allocation.plan)) {
        const double work = allocation.work;
        lot_plan_free(&allocation.plan);
        allocation = allocate_minimum(&menu, cutoff - open_cost, budget);
        allocation.work += work;
    }
    allocation.bound += open_cost;
    menu_free(&menu);
    return allocation;
}

void complete_multipliers(const Instance *instance, const Budget *budget, Plan *plan)
{
    LotRules rules = instance->rules;
    size_t *open = NEW(size_t, instance->branches), count = 0;
    for (size_t b = 0; b < instance->branches; b++)
        if (plan->multipliers[b] < 0) {
            open[count++] = b;
        } else if (plan->lot_of[b] != NONE) {
            const int64_t pieces = plan->multipliers[b] *
                                   pieces_in(lot_at(&plan->lots, plan->lot_of[b]), instance->sizes);
            rules.total =
                (Range){MAX(rules.total.low - pieces, 0), MAX(rules.total.high - pieces, 0)};
        }
    rules.min_lots = count == instance->branches ? rules.min_lots : 0;
    Instance rest = instance_of_branches(instance, &rules, open, count);
    size_t *only_lot = NEW(size_t, count);
    for (size_t b = 0; b < count; b++)
        only_lot[b] = plan->lot_of[open[rest.places[b]]];
    Lot *lots = pick_lots(&plan->lots, NULL, plan->lots.count);
    Plan found = {0};
    for (size_t try = 0; count > 0 && try < 3 && !found.lot_of; try++) {
        found = allocate_lots(&rest, lots, plan->lots.count, only_lot, INFINITY, budget).plan;
        rest.rules.total = try > 0 ? (Range){0, UNLIMITED} : rest.rules.total;
        rest.rules.min_lots = 0;
    }
    for (size_t b = 0; found.lot_of && b < count; b++)
        plan->multipliers[open[rest.places[b]]] = found.multipliers[b];
    lot_plan_free(&found);
    lot_instance_free(&rest);
    FREE_ALL(open, only_lot, lots);
}
