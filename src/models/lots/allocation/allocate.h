// The best plan with a few given lots.
#pragma once

#include "methods/budget.h"
#include "models/lots/instance.h"

// For a try in a local search, which needs no proof. That saves much only with a minimum order.
static inline Budget hasty(const Instance *instance, const Budget *budget)
{
    Budget brief = *budget;
    brief.effort = instance->rules.min_lots > 1 ? 0 : budget->effort;
    return brief;
}

typedef struct {
    Plan plan;    // none, unless it is below the cutoff
    double bound; // on plans that beat both it and the cutoff; infinite if there are none
    double work;  // in passes over the branches
} Allocation;

// The bound is on the plans that order all these lots; with no fees, on all that order no others.
// `only_lot` may be NULL, or give for each branch NONE or the one lot that it must take.
Allocation allocate_lots(const Instance *instance, const Lot *lots, size_t count,
                         const size_t *only_lot, double cutoff, const Budget *budget);

// Gives the branches whose multiplier is negative the best ones for their lots: within what the
// others leave of the total, if that can be met, and likewise --min-lots if no branch has one yet.
// A branch whose lot is NONE gets nothing.
void complete_multipliers(const Instance *instance, const Budget *budget, Plan *plan);
