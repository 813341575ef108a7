#include "knapsack.h"

#include "base/memory.h"

#include <math.h>

enum { MOST_ITEMS = 64, USUAL_STEPS = 4000, MOST_STEPS = 200000 };

typedef struct {
    Item items[MOST_ITEMS];
    double rates[MOST_ITEMS];
    size_t count, steps, most_steps;
    double best;
    uint64_t best_set;
} Search;

static void search_from(Search *search, size_t first, int64_t room, double profit, uint64_t set)
{
    if (profit > search->best) {
        search->best = profit;
        search->best_set = set;
    }
    for (size_t i = first; i < search->count && search->steps < search->most_steps; i++) {
        if (search->items[i].weight > room)
            continue;
        double bound = profit;
        int64_t left = room;
        size_t j = i;
        for (; j < search->count && search->items[j].weight <= left; j++) {
            bound += search->items[j].profit;
            left -= search->items[j].weight;
        }
        search->steps += 2 + (j - i) / 2;
        if (bound + (j < search->count ? search->rates[j] * (double)left : 0) <= search->best)
            return;
        search_from(search, i + 1, room - search->items[i].weight, profit + search->items[i].profit,
                    set | (uint64_t)1 << i);
    }
}

// Takes items in order until one does not fit, and a part of that one for the bound.
static Load fill_greedily(const Item *items, size_t count, int64_t room, Ranked *order,
                          uint32_t *chosen, int64_t *left)
{
    Load load = {.steps = count};
    int64_t weight = 0;
    for (size_t i = 0; i < count; i++) {
        weight += items[i].weight;
        load.bound += items[i].profit;
        chosen[load.count++] = items[i].row;
    }
    *left = 0;
    if (weight <= room)
        return load;
    for (size_t i = 0; i < count; i++)
        order[i] =
            (Ranked){items[i].weight ? -items[i].profit / (double)items[i].weight : -INFINITY, i};
    sort_ranked(order, count);
    load = (Load){.steps = 12 * count};
    for (*left = room; items[order[load.count].index].weight <= *left; load.count++) {
        *left -= items[order[load.count].index].weight;
        load.bound += items[order[load.count].index].profit;
        chosen[load.count] = items[order[load.count].index].row;
    }
    load.rate = -order[load.count].key;
    load.bound += load.rate * (double)*left;
    return load;
}

// Decides anew on the items whose profit is within `doubt` of their rent, and keeps the others as
// they are.
static void search_core(const Item *items, size_t count, int64_t room, const Ranked *order,
                        double doubt, size_t most_steps, Load *load, uint32_t *chosen)
{
    Search search;
    search.count = search.steps = search.best_set = 0;
    search.most_steps = most_steps;
    search.best = 0;
    const size_t greedy_count = load->count;
    double kept = 0, least_loss = INFINITY;
    load->count = 0;
    for (size_t i = 0; i < count; i++) {
        const Item *item = &items[order[i].index];
        const double loss = fabs(item->profit - load->rate * (double)item->weight);
        if (loss <= doubt && search.count < MOST_ITEMS) {
            search.items[search.count] = *item;
            search.rates[search.count++] = -order[i].key;
            continue;
        }
        least_loss = MIN(least_loss, loss);
        if (i < greedy_count) {
            kept += item->profit;
            room -= item->weight;
            chosen[load->count++] = item->row;
        }
    }
    search_from(&search, 0, room, 0, 0);
    if (search.steps < most_steps)
        load->bound = fmax(kept + search.best, load->bound - least_loss);
    load->steps += 2 * search.steps;
    for (uint64_t set = search.best_set; set; set &= set - 1)
        chosen[load->count++] = search.items[__builtin_ctzll(set)].row;
}

// With many items, the linear bound is about as good.
Load fill_knapsack(const Item *items, size_t count, int64_t room, Ranked *order, uint32_t *chosen)
{
    int64_t left = 0;
    Load load = fill_greedily(items, count, room, order, chosen, &left);
    if (left > 0 && count <= MOST_ITEMS)
        search_core(items, count, room, order, INFINITY, USUAL_STEPS, &load, chosen);
    return load;
}

// To go against the greedy choice of an item costs the bound its loss, so most need no search.
Load fill_knapsack_well(const Item *items, size_t count, int64_t room, double floor, Ranked *order,
                        uint32_t *chosen)
{
    int64_t left = 0;
    Load load = fill_greedily(items, count, room, order, chosen, &left);
    if (left == 0 || load.bound <= floor)
        return load;
    double doubt = fmin(load.rate * (double)left, load.bound - floor);
    if (count > MOST_ITEMS) {
        Ranked *losses = NEW(Ranked, count);
        for (size_t i = 0; i < count; i++)
            losses[i] = (Ranked){fabs(items[i].profit - load.rate * (double)items[i].weight), i};
        select_least(losses, count, MOST_ITEMS - 1);
        select_least(losses + MOST_ITEMS - 1, count - MOST_ITEMS + 1, 1);
        doubt = fmin(doubt, losses[MOST_ITEMS - 1].key);
        free(losses);
    }
    search_core(items, count, room, order, doubt, MOST_STEPS, &load, chosen);
    return load;
}
