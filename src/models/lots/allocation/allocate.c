#include "allocate.h"

#include "base/memory.h"
#include "models/lots/deviation.h"
#include "models/lots/totals.h"
#include "multiple_choice_knapsack.h"

#include <math.h>

static const double TOLL_TOLERANCE = 1e-13;

// At the best toll, two choices are cheapest, one on each side of the total's end.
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
    const Problem *problem = blend->menu->problem;
    double volume = 0;
    for (size_t b = 0; b < problem->branches; b++)
        volume += difference_at(blend, b) ? problem->volumes[b] + 1 : 0;
    for (size_t b = 0; b < problem->branches; b++)
        if (difference_at(blend, b)) {
            take_share(blend, b, (problem->volumes[b] + 1) / MAX(volume, 1));
            volume -= problem->volumes[b] + 1;
        }
    size_t pivot = 0;
    for (size_t b = problem->branches; b-- > 0;) {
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

// Leaves a choice that is cheapest at the menu's toll and near the total. False if the bound has
// reached the cutoff.
static bool relax_total(Menu *menu, Range total, double cutoff, Choice *choice, size_t *pivot,
                        Allocation *allocation)
{
    const Problem *problem = menu->problem;
    Choice weak = new_choice(problem), strong = new_choice(problem);
    TollSearch search = {.total = total};
    Response response;
    for (;;) {
        response = choose_cheapest(menu, search.toll, choice);
        allocation->work += (double)menu->count * (fitting_work(problem) + 15) + 30;
        const double bound =
            response.deviation + search.toll * response.pieces - toll_refund(total, search.toll);
        allocation->bound = MAX(allocation->bound, bound);
        if (bound >= cutoff || !next_toll(&search, response, TOLL_TOLERANCE))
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

// Whether the choice meets the total, and leaves no toll unpaid.
static bool is_complete(const Menu *menu, Range total, const Choice *choice)
{
    int64_t pieces = 0;
    for (size_t b = 0; b < menu->problem->branches; b++)
        pieces += pieces_for(menu, choice, b);
    return menu->toll == 0 ? is_within(pieces, total)
                           : pieces == (menu->toll > 0 ? total.high : total.low);
}

Allocation allocate_lots(const Problem *problem, const Lot *lots, size_t count,
                         const size_t *only_lot, double cutoff, const Budget *budget)
{
    Menu menu = new_menu(problem, lots, count, only_lot);
    const Range total = narrow_total(problem->rules.total, menu.pieces, count,
                                     (int64_t)problem->branches, problem->rules.multiplier);
    Allocation allocation = {0};
    Choice choice = new_choice(problem);
    TotalFit packing = {.bound = INFINITY};
    size_t pivot = 0;
    if (total.low <= total.high && relax_total(&menu, total, cutoff, &choice, &pivot, &allocation))
        packing = is_complete(&menu, total, &choice)
                      ? (TotalFit){true, INFINITY, 0}
                      : meet_total(&menu, total, pivot, cutoff, budget, &choice);
    allocation.bound = MAX(allocation.bound, packing.bound);
    allocation.work += packing.work;
    if (packing.is_found)
        allocation.plan = plan_of(problem, lots, choice.lot_of, choice.multipliers);
    else
        choice_free(&choice);
    menu_free(&menu);
    return allocation;
}
