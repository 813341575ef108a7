// Both knapsacks agree with dynamic programming, with few items and with many.
#include "base/rng.h"
#include "expect.h"
#include "methods/knapsack.h"

#include <math.h>

enum { TRIALS = 2000, MOST_ITEMS = 150, MOST_ROOM = 400 };

static double greatest_profit(const Item *items, size_t count, int64_t room)
{
    double profits[MOST_ROOM] = {0};
    for (const Item *item = items; item < items + count; item++)
        for (int64_t packed = room; packed >= item->weight; packed--)
            profits[packed] = fmax(profits[packed], profits[packed - item->weight] + item->profit);
    return profits[room];
}

// Minus infinity if they do not fit.
static double profit_of(const Item *items, const uint32_t *chosen, size_t count, int64_t room)
{
    double profit = 0;
    for (size_t c = 0; c < count; c++) {
        profit += items[chosen[c]].profit;
        room -= items[chosen[c]].weight;
    }
    return room < 0 ? -INFINITY : profit;
}

int main(void)
{
    for (size_t trial = 0; trial < TRIALS; trial++) {
        Rng rng = rng_seeded(trial);
        Item items[MOST_ITEMS];
        Ranked order[MOST_ITEMS];
        uint32_t chosen[MOST_ITEMS];
        const size_t count = rng_below(&rng, trial % 2 ? MOST_ITEMS : 20);
        const int64_t room = (int64_t)rng_below(&rng, trial % 2 ? MOST_ROOM : 60);
        for (uint32_t i = 0; i < count; i++) {
            const size_t weight = rng_below(&rng, 12);
            items[i] = (Item){(double)(weight + 1) * (0.01 + rng_unit(&rng)), (int64_t)weight, i};
        }
        const double best = greatest_profit(items, count, room);
        Knapsack packed = fill_knapsack(items, count, room, order, chosen);
        EXPECT(packed.bound > best - 1e-9 && profit_of(items, chosen, packed.count, room) >= 0,
               "trial %zu", trial);
        packed = fill_knapsack_well(items, count, room, best + 0.1, order, chosen);
        EXPECT(packed.bound > best - 1e-9, "trial %zu", trial);
        packed = fill_knapsack_well(items, count, room, best - 0.1, order, chosen);
        EXPECT(fabs(packed.bound - best) < 1e-9 &&
                   profit_of(items, chosen, packed.count, room) > best - 1e-9,
               "trial %zu", trial);
    }
}
