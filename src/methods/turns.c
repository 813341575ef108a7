#include "turns.h"

static bool must_stop(const Turns *turns, const Budget *budget)
{
    return turns->is_done(turns->context) || budget_is_spent(budget);
}

static bool wants_turn(const Turns *turns, double size, const Budget *budget)
{
    return size < turns->usual_limit || budget_is_timed(budget) ||
           (budget->is_exact && (!turns->can_prove || turns->can_prove(turns->context))) ||
           (turns->is_promising && turns->is_promising(turns->context));
}

void take_turns(const Turns *turns, const Budget *budget)
{
    ASSERT(turns->first_size > 0 && turns->growth > 1);
    void (*const first)(void *, double) = turns->proves_first ? turns->prove : turns->search;
    void (*const second)(void *, double) = turns->proves_first ? turns->search : turns->prove;
    double size = turns->first_size;
    while (!must_stop(turns, budget) && wants_turn(turns, size, budget)) {
        if (first)
            first(turns->context, size);
        if (second && !must_stop(turns, budget))
            second(turns->context, size);
        size *= turns->growth;
    }
}
