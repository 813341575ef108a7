// Judges new prices row by row, sharing nothing with the search but the rules.
#pragma once

#include "instance.h"

typedef struct {
    size_t rows, group_count;
    const double *old_prices, *weights;
    size_t *groups; // for each row; the dearer group has the higher number
    double *prices; // for each group
} PriceList;

// The rule that the list breaks, or NULL.
const char *broken_price_list_rule(const PriceList *list, const Rules *rules, bool may_overlap,
                                   size_t k);
