// The pricing problem: what any lot would save at the branches' duals, in the core or not.
// core/lagrangian.h has the formula.
#pragma once

#include "base/sort.h"
#include "methods/budget.h"
#include "models/lots/core/core.h"

typedef struct {
    const Instance *instance;
    double total_dual;
    double *duals; // in full
    double offset; // their sum, less the total times its dual
} Pricer;

Pricer pricer_of(const Core *core, const float *duals);
// The same on so many of the branches, evenly spread. The caller frees the duals and the sample.
Pricer pricer_of_sample(const Pricer *pricer, size_t count, Instance *sample);
// Less its fee, at the best lot dual. The costs are room for the work, twice the stride long.
double saving_of(const Pricer *pricer, Lot lot, double *costs);
// About what that takes, in passes over the branches.
double pricing_work(const Instance *instance);
// The lots' savings, negated and so best first. An unusable lot saves minus infinity, and one that
// the budget left no time for infinity.
Ranked *rate_lots(const Pricer *pricer, const Lots *lots, const Budget *budget);
// The duals less the k best of these savings, where any other lot may save as much as `beyond`.
double lagrangian_lot_bound(const Pricer *pricer, const Ranked *savings, size_t count, size_t k,
                            double beyond);
