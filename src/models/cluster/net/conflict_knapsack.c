#include "conflict_knapsack.h"

#include "base/memory.h"

enum { IS_BARRED = 1, IS_CHOSEN = 2 };

Chooser new_chooser(const Problem *problem, const Rules *rules)
{
    const size_t rows = problem->rows;
    return (Chooser){.problem = problem,
                     .rules = rules,
                     .items = NEW(Item, rows),
                     .allowed = NEW(Item, rows),
                     .item_of = NEW(uint32_t, rows),
                     .marks = NEW(uint8_t, rows),
                     .order = NEW(Ranked, rows),
                     .chosen = NEW(uint32_t, rows),
                     .best = NEW(uint32_t, rows)};
}

void chooser_free(Chooser *chooser)
{
    FREE_ALL(chooser->items, chooser->allowed, chooser->item_of, chooser->marks, chooser->order,
             chooser->chosen, chooser->best);
}

void take_bids(Chooser *chooser, const Bids *bids)
{
    size_t count = 0;
    for (size_t b = 0; b < bids->count; b++) {
        const uint32_t leader = chooser->rules->leaders[bids->rows[b]];
        if (chooser->item_of[leader] == 0) {
            chooser->items[count] = (Item){.row = leader};
            chooser->item_of[leader] = (uint32_t)++count;
        }
        Item *item = &chooser->items[chooser->item_of[leader] - 1];
        item->profit += bids->profits[b];
        item->weight += chooser->problem->demands[bids->rows[b]];
    }
    chooser->count = 0;
    chooser->total = 0;
    for (size_t i = 0; i < count; i++) {
        const Item item = chooser->items[chooser->count] = chooser->items[i];
        chooser->item_of[item.row] = 0;
        chooser->count += item.profit > 0;
        chooser->total += MAX(item.profit, 0);
    }
    chooser->work += 10 + 5 * (double)bids->count;
}

static void flip_marks(Chooser *chooser, const uint32_t *leaders, size_t count, uint8_t mark)
{
    for (size_t l = 0; l < count; l++)
        chooser->marks[leaders[l]] ^= mark;
}

// Two of the chosen that must be apart, or NULL.
static const RowPair *find_conflict(Chooser *chooser, size_t count)
{
    const Rules *rules = chooser->rules;
    const RowPair *conflict = NULL;
    flip_marks(chooser, chooser->chosen, count, IS_CHOSEN);
    for (const RowPair *pair = rules->aparts;
         pair < rules->aparts + rules->apart_count && !conflict; pair++)
        conflict =
            chooser->marks[pair->first] & chooser->marks[pair->second] & IS_CHOSEN ? pair : NULL;
    flip_marks(chooser, chooser->chosen, count, IS_CHOSEN);
    return conflict;
}

static double choose_among_allowed(Chooser *chooser, int64_t capacity)
{
    size_t count = 0;
    for (const Item *item = chooser->items; item < chooser->items + chooser->count; item++) {
        chooser->allowed[count] = *item;
        count += item->weight <= capacity && !chooser->marks[item->row];
    }
    const Load load = fill_knapsack_well(chooser->allowed, count, capacity, chooser->floor,
                                         chooser->order, chooser->chosen);
    chooser->work += 20 + 4 * (double)load.steps;
    if (load.bound <= chooser->floor)
        return load.bound;
    const RowPair *conflict = find_conflict(chooser, load.count);
    if (!conflict) {
        chooser->floor = load.bound;
        chooser->best_count = load.count;
        COPY(chooser->best, chooser->chosen, load.count);
        return load.bound;
    }
    double bound = 0;
    for (size_t side = 0; side < 2; side++) {
        const uint32_t barred = side ? conflict->first : conflict->second;
        flip_marks(chooser, &barred, 1, IS_BARRED);
        bound = fmax(bound, choose_among_allowed(chooser, capacity));
        flip_marks(chooser, &barred, 1, IS_BARRED);
    }
    return bound;
}

double choose(Chooser *chooser, int64_t capacity, double floor)
{
    chooser->floor = floor;
    chooser->best_count = 0;
    return chooser->total <= floor ? chooser->total : choose_among_allowed(chooser, capacity);
}

size_t chosen_rows(Chooser *chooser, uint32_t *rows)
{
    size_t count = 0;
    flip_marks(chooser, chooser->best, chooser->best_count, IS_CHOSEN);
    for (uint32_t row = 0; row < chooser->problem->rows && chooser->best_count > 0; row++)
        if (chooser->marks[chooser->rules->leaders[row]])
            rows[count++] = row;
    flip_marks(chooser, chooser->best, chooser->best_count, IS_CHOSEN);
    return count;
}
