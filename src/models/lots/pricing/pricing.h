// What any lot would save, in the core or not, given the branches' bids.
#pragma once

#include "base/sort.h"
#include "methods/budget.h"
#include "models/lots/core/core.h"

typedef struct {
    const Problem *problem;
    double toll;
    double *bids;  // in full
    double offset; // their sum, less the toll's refund
} Market;

Market market_of(const Core *core, const float *bids);
// The costs are room for the work.
double saving_of(const Market *market, Lot lot, double *costs);
// The lots' savings, negated and so best first. An unusable lot saves minus infinity, and one that
// the budget left no time for infinity.
Ranked *rate_lots(const Market *market, const Lots *lots, const Budget *budget);
// The bids less the k best of these savings, where any other lot may save as much as `beyond`.
double market_bound(const Market *market, const Ranked *savings, size_t count, size_t k,
                    double beyond);
