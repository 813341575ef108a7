// Sets the prices of given bands.
#pragma once

#include "instance.h"

// Each band starts at its price of least offset, and rises only as far as the target needs. If the
// bands are in order, so are the prices. They have as few digits, from `digits` on, as keep the
// offset and the target. Some offset must suffice.
double *set_prices(const Rules *rules, const Band *bands, size_t count, bool in_order, int digits);

// The offset without the noise that a difference of decimals has in binary.
double plain_offset(const Rules *rules, double old, double price);
