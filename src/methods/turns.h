// Shares a budget between the search for plans and the proof. They take turns that grow, so that
// neither has to guess how long the other will need.
#pragma once

#include "budget.h"

typedef struct {
    void *context;
    double first_size, growth;
    double usual_limit; // with no -t and no --exact, no turn is this large

    // Either may be NULL. The size is in whatever unit the caller likes.
    void (*search)(void *context, double size);
    void (*prove)(void *context, double size);
    bool proves_first;

    // Whether nothing is left to gain.
    bool (*is_done)(const void *context);
    // Whether --exact has a use for another turn; NULL for always.
    bool (*can_prove)(const void *context);
    // Whether a turn past the usual limit promises enough; NULL for never.
    bool (*is_promising)(const void *context);
} Turns;

void take_turns(const Turns *turns, const Budget *budget);
