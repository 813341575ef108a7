#include "menu.h"

#include "base/memory.h"
#include "lot_dual.h"
#include "models/lots/deviation.h"

#include <math.h>

Menu new_menu(const Instance *instance, const Lot *lots, size_t count, const size_t *only_lot)
{
    const Menu menu = {.instance = instance,
                       .lots = lots,
                       .count = count,
                       .only_lot = only_lot,
                       .pieces = NEW(int64_t, count),
                       .lot_duals = NEW(double, count),
                       .costs = NEW_ALIGNED(double, count * instance->stride),
                       .multipliers = NEW_ALIGNED(double, count * instance->stride)};
    for (size_t l = 0; l < count; l++)
        menu.pieces[l] = pieces_in(lots[l], instance->sizes);
    return menu;
}

void menu_free(Menu *menu)
{
    FREE_ALL(menu->pieces, menu->lot_duals, menu->costs, menu->multipliers);
}

Choice new_choice(const Instance *instance)
{
    return (Choice){NEW(size_t, instance->branches), NEW(int64_t, instance->branches)};
}

void choice_free(Choice *choice)
{
    free(choice->lot_of);
    free(choice->multipliers);
}

void fill_menu_row(Menu *menu, size_t lot)
{
    const Instance *instance = menu->instance;
    double *costs = menu->costs + lot * instance->stride;
    fit_lot_at(instance, menu->lots[lot], menu->total_dual, menu->lot_duals[lot], costs,
               menu->multipliers + lot * instance->stride);
    for (size_t b = 0; menu->only_lot && b < instance->branches; b++)
        costs[b] = may_take(menu, b, lot) ? costs[b] : INFINITY;
}

void least_of_others(const Menu *menu, size_t lot, double *least)
{
    const Instance *instance = menu->instance;
    for (size_t b = 0; b < instance->branches; b++)
        least[b] = INFINITY;
    for (size_t other = 0; other < menu->count; other++)
        for (size_t b = 0; other != lot && b < instance->branches; b++)
            least[b] = MIN(least[b], menu->costs[other * instance->stride + b]);
}

Response choose_cheapest(Menu *menu, double total_dual, Choice *choice)
{
    const Instance *instance = menu->instance;
    const size_t stride = instance->stride;
    menu->total_dual = total_dual;
    Response response = {.total_dual = total_dual};
    for (size_t l = 0; l < menu->count; l++) {
        fill_menu_row(menu, l);
        response.deviation += menu->lot_duals[l] * (double)instance->rules.min_lots;
    }
    for (size_t b = 0; b < instance->branches; b++) {
        size_t best = 0;
        double least = INFINITY;
        for (size_t l = 0; l < menu->count; l++) {
            const double cost = menu->costs[l * stride + b];
            best = cost < least ? l : best;
            least = MIN(cost, least);
        }
        choice->lot_of[b] = best;
        choice->multipliers[b] = (int64_t)menu->multipliers[best * stride + b];
        const double pieces = (double)pieces_for(menu, choice, b);
        response.deviation += least - total_dual * pieces;
        response.pieces += pieces;
    }
    return response;
}

double cost_of(const Menu *menu, size_t branch, size_t lot, int64_t multiplier)
{
    return deviation_of(menu->instance, branch, menu->lots[lot], multiplier) +
           menu->total_dual * (double)(menu->pieces[lot] * multiplier) -
           menu->lot_duals[lot] * (double)multiplier;
}

int64_t multiplier_for(const Menu *menu, size_t lot, double pieces)
{
    const Range allowed = useful_multipliers(menu->instance, menu->pieces[lot]);
    const double multiplier = round(pieces / (double)menu->pieces[lot]);
    return (int64_t)CLAMP(multiplier, (double)allowed.low, (double)allowed.high);
}

bool is_no_dearer(double cost, int64_t pieces, double other)
{
    return cost <= other + 1e-12 * (fabs(other) + (double)pieces);
}
