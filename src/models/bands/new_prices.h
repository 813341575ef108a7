// Sets the prices of given bands. Each starts at its price of least offset. Then all rise to one
// level of offset, no further than the target needs, or fall to one, no further than the cap needs.
#pragma once

#include "instance.h"

// For both, some offset must suffice. If the bands are in order, so are the prices.

// Whether these prices keep the rules on revenue, as they do unless there are holes.
bool level_prices_fit(const PriceRules *rules, const Band *bands, size_t count, bool in_order);
// They have as few digits, from `digits` on, as keep the offset and the revenue.
double *level_prices(const PriceRules *rules, const Band *bands, size_t count, bool in_order,
                     int digits);
