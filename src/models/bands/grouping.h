// The best grouping so far, and the gate through which each search offers another.
#pragma once

#include "line.h"
#include "methods/budget.h"

typedef struct {
    size_t *groups; // for each row, below k; in order of price, unless they may overlap
    // Where revenue has holes, each group's limits, which may be narrowed to one price; else NULL.
    PriceLimits *fixed;
    double offset; // infinite for no plan
    double bound, root_bound;
} Grouping;

// What is known of the least offset of given bands.
typedef struct {
    double offset; // infinite unless it is under the one to beat
    bool is_exact;
} Fit;

// Narrows the bands' limits, if level prices do not reach that offset by themselves.
Fit fit_bands(const PriceRules *rules, Band *bands, size_t count, bool in_order, double to_beat,
              const Budget *budget);

Grouping no_grouping(const Instance *instance);
void grouping_free(Grouping *grouping);
// Takes the groups if they need less offset than the best. False if it is left in doubt whether
// they can do better than the best then is.
bool offer_grouping(const Instance *instance, const size_t *groups, Grouping *best,
                    const Budget *budget);
// The same for groups that have these bands and this offset.
void offer_bands(const Instance *instance, const size_t *groups, const Band *bands, size_t count,
                 double offset, Grouping *best);
