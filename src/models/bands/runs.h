// The runs of prices with the least offset. Nothing here heeds a cap on revenue, so there must be
// none.
#pragma once

#include "line.h"
#include "methods/budget.h"

typedef struct {
    Breaks breaks;
    double offset;     // infinite if no plan was found
    double bound;      // below the offset only if the budget ran out
    double root_bound; // the least offset at which k bands cover all prices, whatever the revenue
} Banding;

Banding best_bands(const Line *line, const PriceRules *rules, size_t k, const Budget *budget);
// The fewest runs that keep within the offset. Their offset is infinite if no number will do.
Banding fewest_bands(const Line *line, const PriceRules *rules, double offset,
                     const Budget *budget);
// No k runs within the offset bring more; minus infinity if there are none.
double most_revenue(const Line *line, const PriceRules *rules, size_t k, double offset,
                    const Budget *budget);
// A price that is off by exactly a limit in decimals may be a little over it in binary.
double with_binary_slack(const PriceRules *rules, double dearest, double offset);
