// Sets the prices of given groups.
#pragma once

#include "evaluate.h"
#include "instance.h"

// Each starts at its price of least offset, and rises only as far as the target needs. Prices have
// as few digits, from `digits` on, as keep the offset and the target. Both functions take over the
// rows' groups, whose numbers are below the count.

// Groups are numbered by price, and those that come to the same price are one. Some offset must
// suffice. If the groups are in order, so are the prices.
PriceList price_list_for(const Instance *instance, size_t *groups, size_t count, bool in_order,
                         int digits);
// For a user's groups, which stay as they are; none is empty, and a row's may be NONE. If no prices
// keep all rules, the target gives way, and then --bounded.
PriceList price_given_groups(const Instance *instance, size_t *groups, size_t count, int digits);
