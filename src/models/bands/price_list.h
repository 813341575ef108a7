// Turns groups into a price list, with prices of as few digits as will do, from `digits` on.
#pragma once

#include "evaluate.h"
#include "grouping.h"

// Takes over the groups. They are numbered by price, and those that come to the same price are one.
PriceList price_list_for(const Instance *instance, Grouping *best, int digits);
// Takes over a user's groups, which stay as they are; none is empty, and a row's may be NONE. If no
// prices keep all rules, a group's clashing limits give way, then the revenue, and then --bounded.
PriceList price_given_groups(const Instance *instance, size_t *groups, size_t count, int digits,
                             const Budget *budget);
