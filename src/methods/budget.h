// What a search may spend, and how it learns that it must stop.
#pragma once

#include "base/base.h"

typedef struct {
    double deadline; // by clock_seconds; infinite if the effort decides
    double effort;   // times the default amount of search
    uint64_t seed;
    size_t threads;
    void (*progress)(double best, double bound); // may be NULL
    bool is_nested; // in a job of another search, and so never on more than one thread
    bool is_exact;  // only a proof, the deadline or a signal ends the search
} Budget;

double clock_seconds(void);

bool budget_is_timed(const Budget *budget);
// Whether something other than the effort ends the search.
bool budget_is_open_ended(const Budget *budget);
// Whether the deadline has passed or a signal has come.
bool budget_is_spent(const Budget *budget);
// This share of what is left, for one stage of a search.
Budget budget_share(const Budget *budget, double share);

// Ends the advice after a search that found no plan, such as ", or try --exact".
const char *more_search(const Budget *budget);

// Tells whoever is watching. NaN is "none".
void show_progress_of(const Budget *budget, double best, double bound);

// From now on, the first SIGINT or SIGTERM spends every budget, and the second kills.
void catch_interrupts(void);
// From here on the first one ends the program too, since a wait for a reader may have no end.
void release_interrupts(void);
// The signal that came, or 0.
int interruption(void);
