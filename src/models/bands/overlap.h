// Groups that need not be runs. A dear row may join a cheaper group to lift its bound, to keep
// under its own ceiling, or to shed revenue.
#pragma once

#include "grouping.h"

// If not, runs are as good as any groups.
bool overlaps_can_help(const Instance *instance);
// Bounded prices need only stay between the cheapest and the dearest of all rows.
PriceRules relaxed_rules(const Instance *instance);
// Improves the grouping, and gives it a bound that holds for all groups.
void search_overlaps(const Instance *instance, const Line *line, Grouping *best,
                     const Budget *budget);
