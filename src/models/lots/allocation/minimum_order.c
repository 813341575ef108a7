#include "minimum_order.h"

#include "base/memory.h"
#include "beam_search.h"
#include "lot_dual.h"
#include "models/lots/deviation.h"

#include <math.h>

enum { MOST_ROUNDS = 40, MOST_DOUBLINGS = 10 };

// The ascent ends when a round gains less than this share of the bound.
static const double LEAST_GAIN = 1e-6, TOLERANCE = 1e-8;

bool has_room_for_minimum(const Menu *menu)
{
    const LotRules *rules = &menu->instance->rules;
    double pieces = 0;
    for (size_t l = 0; l < menu->count; l++) {
        size_t takers = 0;
        for (size_t b = 0; menu->only_lot && b < menu->instance->branches; b++)
            takers += may_take(menu, b, l);
        if (menu->only_lot && (int64_t)takers < fewest_takers(rules))
            return false;
        pieces += (double)rules->min_lots * (double)menu->pieces[l];
    }
    return pieces <= (double)rules->total.high &&
           (int64_t)menu->count * fewest_takers(rules) <= (int64_t)menu->instance->branches;
}

static void set_lot_dual(Menu *menu, size_t lot, double *rivals, double *room)
{
    const Instance *instance = menu->instance;
    least_of_others(menu, lot, rivals);
    for (size_t b = 0; menu->only_lot && b < instance->branches; b++)
        rivals[b] = may_take(menu, b, lot) ? rivals[b] : -INFINITY;
    menu->lot_duals[lot] =
        best_lot_dual(instance, menu->lots[lot], menu->total_dual, rivals, TOLERANCE, room).dual;
    fill_menu_row(menu, lot);
}

static double set_total_dual(Menu *menu, Choice *choice, double *work)
{
    const Range total = menu->instance->rules.total;
    TotalDualSearch search = {.total = total};
    Response response;
    do
        response = choose_cheapest(menu, search.total_dual, choice);
    while (next_total_dual(&search, response, TOLERANCE));
    *work += (double)(search.steps * menu->count) * fitting_work(menu->instance);
    return response.deviation + menu->total_dual * response.pieces -
           total_dual_term(total, menu->total_dual);
}

// Where several minimums bind, each lot's dual only just outbids the others, round after round. So
// the round's step is repeated, ever longer, while that helps (Hooke and Jeeves, 1961).
static void extrapolate(Menu *menu, const double *earlier, Choice *choice, double *work)
{
    const double total_dual = menu->total_dual;
    double *best = CLONE(menu->lot_duals, menu->count), highest = -INFINITY;
    for (size_t step = 0; step < MOST_DOUBLINGS; step++) {
        const Response response = choose_cheapest(menu, total_dual, choice);
        const double bound = response.deviation + total_dual * response.pieces;
        *work += (double)menu->count * fitting_work(menu->instance);
        if (bound <= highest)
            break;
        highest = bound;
        COPY(best, menu->lot_duals, menu->count);
        for (size_t lot = 0; lot < menu->count; lot++)
            menu->lot_duals[lot] = fmax(2 * best[lot] - earlier[lot], 0);
    }
    COPY(menu->lot_duals, best, menu->count);
    free(best);
}

double relax_minimum(Menu *menu, double cutoff, Choice *choice, double *work)
{
    const Instance *instance = menu->instance;
    double *rivals = NEW(double, instance->stride),
           *room = NEW_ALIGNED(double, 2 * instance->stride);
    double bound = set_total_dual(menu, choice, work), before = -INFINITY;
    for (size_t round = 0; instance->rules.min_lots > 1 && round < MOST_ROUNDS && bound < cutoff &&
                           bound - before > LEAST_GAIN * fabs(bound);
         round++) {
        double *earlier = CLONE(menu->lot_duals, menu->count);
        for (size_t lot = 0; lot < menu->count; lot++)
            set_lot_dual(menu, lot, rivals, room);
        extrapolate(menu, earlier, choice, work);
        free(earlier);
        *work +=
            (double)menu->count * (FITS_PER_DUAL * fitting_work(instance) + (double)menu->count);
        before = bound;
        bound = set_total_dual(menu, choice, work);
    }
    FREE_ALL(rivals, room);
    return bound;
}

Allocation allocate_minimum(Menu *menu, double cutoff, const Budget *budget)
{
    Allocation allocation = {.bound = INFINITY};
    if (!has_room_for_minimum(menu))
        return allocation;
    Choice choice = new_choice(menu->instance);
    const double floor = relax_minimum(menu, cutoff, &choice, &allocation.work);
    const TotalFit fit = floor < cutoff ? search_by_beam(menu, floor, cutoff, budget, &choice)
                                        : (TotalFit){.bound = INFINITY};
    allocation.bound = fit.bound;
    allocation.work += fit.work;
    if (fit.is_found)
        allocation.plan = plan_of(menu->instance, menu->lots, choice.lot_of, choice.multipliers);
    else
        choice_free(&choice);
    return allocation;
}
