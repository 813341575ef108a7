#include "conflict_knapsack.h"

#include "base/memory.h"

enum { IS_BARRED = 1, IS_CHOSEN = 2 };

ConflictKnapsack new_conflict_knapsack(const Instance *instance, const Decisions *decisions)
{
    const size_t rows = instance->rows;
    return (ConflictKnapsack){.instance = instance,
                              .decisions = decisions,
                              .items = NEW(Item, rows),
                              .allowed = NEW(Item, rows),
                              .item_of = NEW(uint32_t, rows),
                              .marks = NEW(uint8_t, rows),
                              .order = NEW(Ranked, rows),
                              .chosen = NEW(uint32_t, rows),
                              .best = NEW(uint32_t, rows)};
}

void conflict_knapsack_free(ConflictKnapsack *knapsack)
{
    FREE_ALL(knapsack->items, knapsack->allowed, knapsack->item_of, knapsack->marks,
             knapsack->order, knapsack->chosen, knapsack->best);
}

void take_profits(ConflictKnapsack *knapsack, const Profits *profits_at)
{
    size_t count = 0;
    for (size_t b = 0; b < profits_at->count; b++) {
        const uint32_t leader = knapsack->decisions->leaders[profits_at->rows[b]];
        if (knapsack->item_of[leader] == 0) {
            knapsack->items[count] = (Item){.row = leader};
            knapsack->item_of[leader] = (uint32_t)++count;
        }
        Item *item = &knapsack->items[knapsack->item_of[leader] - 1];
        item->profit += profits_at->profits[b];
        item->weight += knapsack->instance->demands[profits_at->rows[b]];
    }
    knapsack->count = 0;
    knapsack->total = 0;
    for (size_t i = 0; i < count; i++) {
        const Item item = knapsack->items[i];
        knapsack->items[knapsack->count] = item;
        knapsack->item_of[item.row] = 0;
        knapsack->count += item.profit > 0;
        knapsack->total += MAX(item.profit, 0);
    }
    knapsack->work += 10 + 5 * (double)profits_at->count;
}

static void flip_marks(ConflictKnapsack *knapsack, const uint32_t *leaders, size_t count,
                       uint8_t mark)
{
    for (size_t l = 0; l < count; l++)
        knapsack->marks[leaders[l]] ^= mark;
}

// Two of the chosen that must be apart, or NULL.
static const RowPair *find_conflict(ConflictKnapsack *knapsack, size_t count)
{
    const Decisions *decisions = knapsack->decisions;
    const RowPair *conflict = NULL;
    flip_marks(knapsack, knapsack->chosen, count, IS_CHOSEN);
    for (const RowPair *pair = decisions->aparts;
         pair < decisions->aparts + decisions->apart_count && !conflict; pair++)
        conflict =
            knapsack->marks[pair->first] & knapsack->marks[pair->second] & IS_CHOSEN ? pair : NULL;
    flip_marks(knapsack, knapsack->chosen, count, IS_CHOSEN);
    return conflict;
}

static double choose_among_allowed(ConflictKnapsack *knapsack, int64_t capacity)
{
    size_t count = 0;
    for (const Item *item = knapsack->items; item < knapsack->items + knapsack->count; item++) {
        knapsack->allowed[count] = *item;
        count += item->weight <= capacity && !knapsack->marks[item->row];
    }
    const Knapsack packed = fill_knapsack_well(knapsack->allowed, count, capacity, knapsack->floor,
                                               knapsack->order, knapsack->chosen);
    knapsack->work += 20 + 4 * (double)packed.steps;
    if (packed.bound <= knapsack->floor)
        return packed.bound;
    const RowPair *conflict = find_conflict(knapsack, packed.count);
    if (!conflict) {
        knapsack->floor = packed.bound;
        knapsack->best_count = packed.count;
        COPY(knapsack->best, knapsack->chosen, packed.count);
        return packed.bound;
    }
    double bound = 0;
    for (size_t side = 0; side < 2; side++) {
        const uint32_t barred = side ? conflict->first : conflict->second;
        flip_marks(knapsack, &barred, 1, IS_BARRED);
        bound = fmax(bound, choose_among_allowed(knapsack, capacity));
        flip_marks(knapsack, &barred, 1, IS_BARRED);
    }
    return bound;
}

double solve_conflict_knapsack(ConflictKnapsack *knapsack, int64_t capacity, double floor)
{
    knapsack->floor = floor;
    knapsack->best_count = 0;
    return knapsack->total <= floor ? knapsack->total : choose_among_allowed(knapsack, capacity);
}

size_t chosen_rows(ConflictKnapsack *knapsack, uint32_t *rows)
{
    size_t count = 0;
    flip_marks(knapsack, knapsack->best, knapsack->best_count, IS_CHOSEN);
    for (uint32_t row = 0; row < knapsack->instance->rows && knapsack->best_count > 0; row++)
        if (knapsack->marks[knapsack->decisions->leaders[row]])
            rows[count++] = row;
    flip_marks(knapsack, knapsack->best, knapsack->best_count, IS_CHOSEN);
    return count;
}
