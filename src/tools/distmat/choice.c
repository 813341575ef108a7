#include "choice.h"

#include "base/memory.h"

#include <math.h>

static void keep_nearest(Choice *choice)
{
    select_least(choice->chosen, choice->count, choice->nearest);
    choice->count = choice->nearest;
    choice->limit = -INFINITY;
    for (size_t c = 0; c < choice->count; c++)
        choice->limit = MAX(choice->limit, choice->chosen[c].key);
}

void offer_rows(void *context, const size_t *rows, const double *distances, size_t count)
{
    Choice *choice = context;
    for (size_t r = 0; r < count; r++) {
        const size_t row = rows ? rows[r] : r;
        if (distances[r] > choice->limit || row == choice->itself)
            continue;
        choice->chosen[choice->count++] = (Ranked){distances[r], row};
        if (choice->nearest && choice->count > 2 * choice->nearest)
            keep_nearest(choice);
    }
}

void finish_choice(Choice *choice, double *room)
{
    Ranked *chosen = choice->chosen;
    bool is_in_order = !choice->nearest;
    for (size_t c = 1; c < choice->count && is_in_order; c++)
        is_in_order = chosen[c - 1].index < chosen[c].index;
    if (is_in_order)
        return;
    for (size_t c = 0; !choice->nearest && c < choice->count; c++) {
        room[chosen[c].index] = chosen[c].key;
        chosen[c].key = 0;
    }
    sort_ranked(chosen, choice->count);
    for (size_t c = 0; !choice->nearest && c < choice->count; c++)
        chosen[c].key = room[chosen[c].index];
    choice->count = choice->nearest ? MIN(choice->count, choice->nearest) : choice->count;
}
