// The problem as the search takes it: with all of a row's limits in one, and without the rows that
// keep their own prices.
#pragma once

#include "instance.h"
#include "methods/budget.h"

typedef struct {
    Instance instance;
    size_t *rows;        // for each of its rows, the user's; NULL if it has them all
    double kept_revenue; // of the other rows
    PriceRules *rules;
    double *prices, *weights; // NULL where the user's serve
    PriceLimits *limits;
} Posed;

Posed pose_for_search(const Instance *given);
// For a user's groups, which lack the marked rows.
Posed pose_without(const Instance *given, const bool *is_dropped);
void posed_free(Posed *posed);

static inline size_t given_row(const Posed *posed, size_t row)
{
    return posed->rows ? posed->rows[row] : row;
}

// Whether some allowed price keeps the row's limits and --max-offset.
bool has_fitting_price(const Instance *instance, size_t row);
// Marks the few rows that are so far from any allowed price that they alone make the offset several
// times what the others need. NULL if there are none.
bool *find_outliers(const Instance *instance, double offset, const Budget *budget);
