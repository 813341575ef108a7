#include "knapsack.h"

#include "base/memory.h"

#include <math.h>

enum { MOST_ITEMS = 64, USUAL_STEPS = 4000, MOST_STEPS = 200000 };

typedef struct {
    Item items[MOST_ITEMS];
    double ratios[MOST_ITEMS];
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
        if (bound + (j < search->count ? search->ratios[j] * (double)left : 0) <= search->best)
            return;
        search_from(search, i + 1, room - search->items[i].weight, profit + search->items[i].profit,
                    set | (uint64_t)1 << i);
    }
}

// Takes items in order until one does not fit, and a part of that one for the bound.
static Knapsack fill_greedily(const Item *items, size_t count, int64_t room, Ranked *order,
                              uint32_t *chosen, int64_t *left)
{
    Knapsack packed = {.steps = count};
    int64_t weight = 0;
    for (size_t i = 0; i < count; i++) {
        weight += items[i].weight;
        packed.bound += items[i].profit;
        chosen[packed.count++] = items[i].row;
    }
    *left = 0;
    if (weight <= room)
        return packed;
    for (size_t i = 0; i < count; i++)
        order[i] =
            (Ranked){items[i].weight ? -items[i].profit / (double)items[i].weight : -INFINITY, i};
    sort_ranked(order, count);
    packed = (Knapsack){.steps = 12 * count};
    for (*left = room; items[order[packed.count].index].weight <= *left; packed.count++) {
        *left -= items[order[packed.count].index].weight;
        packed.bound += items[order[packed.count].index].profit;
        chosen[packed.count] = items[order[packed.count].index].row;
    }
    packed.capacity_dual = -order[packed.count].key;
    packed.bound += packed.capacity_dual * (double)*left;
    return packed;
}

// Decides anew on the items whose profit is within `doubt` of what their weight costs at the dual,
// and keeps the others as they are.
static void search_core(const Item *items, size_t count, int64_t room, const Ranked *order,
                        double doubt, size_t most_steps, Knapsack *packed, uint32_t *chosen)
{
    Search search;
    search.count = search.steps = search.best_set = 0;
    search.most_steps = most_steps;
    search.best = 0;
    const size_t greedy_count = packed->count;
    double kept = 0, least_loss = INFINITY;
    packed->count = 0;
    for (size_t i = 0; i < count; i++) {
        const Item *item = &items[order[i].index];
        const double loss = fabs(item->profit - packed->capacity_dual * (double)item->weight);
        if (loss <= doubt && search.count < MOST_ITEMS) {
            search.items[search.count] = *item;
            search.ratios[search.count++] = -order[i].key;
            continue;
        }
        least_loss = MIN(least_loss, loss);
        if (i < greedy_count) {
            kept += item->profit;
            room -= item->weight;
            chosen[packed->count++] = item->row;
        }
    }
    ASSERT(room >= 0);
    search_from(&search, 0, room, 0, 0);
    if (search.steps < most_steps)
        packed->bound = fmax(kept + search.best, packed->bound - least_loss);
    packed->steps += 2 * search.steps;
    for (uint64_t set = search.best_set; set; set &= set - 1)
        chosen[packed->count++] = search.items[__builtin_ctzll(set)].row;
}

// With many items, the linear bound is about as good.
Knapsack fill_knapsack(const Item *items, size_t count, int64_t room, Ranked *order,
                       uint32_t *chosen)
{
    int64_t left = 0;
    Knapsack packed = fill_greedily(items, count, room, order, chosen, &left);
    if (left > 0 && count <= MOST_ITEMS)
        search_core(items, count, room, order, INFINITY, USUAL_STEPS, &packed, chosen);
    return packed;
}

// To go against the greedy choice of an item costs the bound its loss, so most need no search.
Knapsack fill_knapsack_well(const Item *items, size_t count, int64_t room, double floor,
                            Ranked *order, uint32_t *chosen)
{
    int64_t left = 0;
    Knapsack packed = fill_greedily(items, count, room, order, chosen, &left);
    if (left == 0 || packed.bound <= floor)
        return packed;
    double doubt = fmin(packed.capacity_dual * (double)left, packed.bound - floor);
    if (count > MOST_ITEMS) {
        Ranked *losses = NEW(Ranked, count);
        for (size_t i = 0; i < count; i++)
            losses[i] =
                (Ranked){fabs(items[i].profit - packed.capacity_dual * (double)items[i].weight), i};
        select_least(losses, count, MOST_ITEMS - 1);
        select_least(losses + MOST_ITEMS - 1, count - MOST_ITEMS + 1, 1);
        doubt = fmin(doubt, losses[MOST_ITEMS - 1].key);
        free(losses);
    }
    search_core(items, count, room, order, doubt, MOST_STEPS, &packed, chosen);
    return packed;
}
