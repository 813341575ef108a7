#include "exchange.h"

#include "base/memory.h"
#include "models/lots/allocation/lot_dual.h"
#include "models/lots/allocation/minimum_order.h"
#include "models/lots/deviation.h"
#include "models/lots/pricing/hill_climbing.h"

#include <math.h>

// So many of the lots that promise most in a place are tried there.
enum { TRIES = 3 };

typedef struct {
    CoreSearch *search;
    Lots held; // the plan's lots, which outlive it
    Lot *lots;
    Menu menu;
    double work;
} Exchange;

// The lots without the one in this place, and with the newcomer if there is one.
static bool try_instead(Exchange *exchange, size_t place, Lot newcomer)
{
    CoreSearch *search = exchange->search;
    Lot *lots = NEW(Lot, exchange->held.count + 1);
    size_t count = 0;
    for (size_t l = 0; l < exchange->held.count; l++)
        if (l != place)
            lots[count++] = exchange->lots[l];
    if (newcomer)
        lots[count++] = newcomer;
    Allocation allocation = {0};
    const Budget brief = hasty(search->instance, search->budget);
    if (count > 0 && is_new_set(search, lots, count))
        allocation =
            allocate_lots(search->instance, lots, count, NULL, search_cutoff(search), &brief);
    exchange->work += allocation.work;
    free(lots);
    return keep_closer(search->best, &allocation.plan);
}

// Its duals are the costs with the other lots, so a lot's saving gives a bound on the new set. With
// no other lot, any dual above all likely costs will do.
static Pricer pricer_without(const Exchange *exchange, size_t place)
{
    const Menu *menu = &exchange->menu;
    const Instance *instance = menu->instance;
    Pricer pricer = {instance, menu->total_dual, NEW_ALIGNED(double, instance->stride),
                     -total_dual_term(instance->rules.total, menu->total_dual)};
    least_of_others(menu, place, pricer.duals);
    for (size_t b = 0; b < instance->stride; b++) {
        if (isinf(pricer.duals[b]))
            pricer.duals[b] = menu->costs[b] + instance->unit * (instance->volumes[b] + 1);
        pricer.offset += pricer.duals[b];
        pricer.duals[b] = b < instance->branches ? pricer.duals[b] : -INFINITY;
    }
    for (size_t l = 0; l < menu->count; l++)
        pricer.offset += l == place ? 0 : fee_of(&instance->rules, menu->lot_duals[l]);
    return pricer;
}

static bool improve_place(Exchange *exchange, size_t place)
{
    CoreSearch *search = exchange->search;
    const Instance *instance = search->instance;
    const Pricer pricer = pricer_without(exchange, place);
    Lots starts = {0}, candidates = {0};
    add_lots(&candidates, &search->core.lots);
    if (place < exchange->held.count && search->all.count == 0 && !instance->rules.space.list) {
        add_lot(&starts, exchange->lots[place], instance->sizes);
        climb_from(&pricer, 1, &starts, search->budget, &candidates);
    }
    Ranked *savings = rate_lots(&pricer, &candidates, search->budget);
    exchange->work += (double)candidates.count * pricing_work(instance);
    bool is_better = pricer.offset < search_cutoff(search) && try_instead(exchange, place, NULL);
    for (size_t c = 0, tries = 0;
         c < candidates.count && tries < TRIES &&
         pricer.offset + savings[c].key < search_cutoff(search) && !budget_is_spent(search->budget);
         c++) {
        const Lot lot = lot_at(&candidates, savings[c].index);
        if (find_lot(&exchange->held, lot, instance->sizes) == NONE) {
            is_better |= try_instead(exchange, place, lot);
            tries++;
        }
    }
    dictionary_free(&starts);
    dictionary_free(&candidates);
    FREE_ALL(savings, pricer.duals);
    return is_better;
}

// From this place on, until one helps. The place after the last lot is for one more.
static bool improve_plan(CoreSearch *search, size_t *place, double *work)
{
    const Instance *instance = search->instance;
    Exchange exchange = {.search = search};
    add_lots(&exchange.held, &search->best->lots);
    const size_t count = exchange.held.count, places = MIN(count + 1, instance->rules.k);
    exchange.lots = pick_lots(&exchange.held, NULL, count);
    exchange.menu = new_menu(instance, exchange.lots, count, NULL);
    Choice choice = new_choice(instance);
    bool is_better = false;
    if (has_room_for_minimum(&exchange.menu)) {
        relax_minimum(&exchange.menu, INFINITY, &choice, &exchange.work);
        for (size_t tried = 0; tried < places && !is_better && !budget_is_spent(search->budget);
             tried++)
            is_better = improve_place(&exchange, ++*place % places);
    }
    *work += exchange.work;
    choice_free(&choice);
    menu_free(&exchange.menu);
    free(exchange.lots);
    dictionary_free(&exchange.held);
    return is_better;
}

void exchange_lots(CoreSearch *search)
{
    if (search->instance->rules.min_lots <= 1 || search->exchanged_at == search->best->cost)
        return;
    size_t place = 0;
    for (double work = 0; work < search->work && improve_plan(search, &place, &work);)
        continue;
    search->exchanged_at = search->best->cost;
}
