// Changes a choice that is cheapest at some total dual, so that it meets the total at the least
// cost.
#pragma once

#include "menu.h"
#include "methods/budget.h"

typedef struct {
    bool is_found;
    double bound; // no choice from the menu deviates less, or else less than the cutoff
    double work;  // in passes over the branches
} TotalFit;

// The choice changes only if one below the cutoff is found. The `pivot` is the branch most likely
// to close the gap. The total dual is that of the end of the total that is nearer.
TotalFit meet_total(const Menu *menu, Range total, size_t pivot, double cutoff,
                    const Budget *budget, Choice *choice);
