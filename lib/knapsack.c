#include "knapsack.h"

#include <math.h>

// With more items than these, the linear bound is about as good.
enum { MOST_ITEMS = 64, MOST_STEPS = 4000 };

typedef struct {
    Item items[MOST_ITEMS];
    double rates[MOST_ITEMS];
    size_t count, steps;
    double best;
    uint64_t best_set;
} Search;

static void search_from(Search *search, size_t first, int64_t room, double profit, uint64_t set)
{
    if (profit > search->best) {
        search->best = profit;
        search->best_set = set;
    }
    for (size_t i = first; i < search->count && search->steps < MOST_STEPS; i++) {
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

Load fill_knapsack(const Item *items, size_t count, int64_t room, Ranked *order, uint32_t *chosen)
{
    Load load = {.steps = count};
    int64_t weight = 0;
    for (size_t i = 0; i < count; i++) {
        weight += items[i].weight;
        load.bound += items[i].profit;
        chosen[load.count++] = items[i].row;
    }
    if (weight <= room)
        return load;
    for (size_t i = 0; i < count; i++)
        order[i] =
            (Ranked){items[i].weight ? -items[i].profit / (double)items[i].weight : -INFINITY, i};
    sort_ranked(order, count);
    load = (Load){.steps = 12 * count};
    int64_t left = room;
    for (; items[order[load.count].index].weight <= left; load.count++) {
        left -= items[order[load.count].index].weight;
        load.bound += items[order[load.count].index].profit;
        chosen[load.count] = items[order[load.count].index].row;
    }
    load.rate = -order[load.count].key;
    load.bound += load.rate * (double)left;
    if (count > MOST_ITEMS || left == 0)
        return load;
    Search search;
    search.count = count;
    search.steps = search.best_set = 0;
    search.best = 0;
    for (size_t i = 0; i < count; i++) {
        search.items[i] = items[order[i].index];
        search.rates[i] = -order[i].key;
    }
    search_from(&search, 0, room, 0, 0);
    load.bound = search.steps < MOST_STEPS ? search.best : load.bound;
    load.steps += 2 * search.steps;
    load.count = 0;
    for (uint64_t set = search.best_set; set; set &= set - 1)
        chosen[load.count++] = search.items[__builtin_ctzll(set)].row;
    return load;
}
