#include "lot_dual.h"

#include "models/lots/deviation.h"
#include "total_dual.h"

#include <math.h>

void fit_lot_at(const Instance *instance, Lot lot, double total_dual, double lot_dual,
                double *costs, double *multipliers)
{
    const double per_piece = lot_dual > 0 ? lot_dual / (double)pieces_in(lot, instance->sizes) : 0;
    fit_lot(instance, lot, total_dual - per_piece, costs, multipliers);
}

double fee_of(const LotRules *rules, double lot_dual)
{
    return rules->open_cost + lot_dual * (double)rules->min_lots;
}

// The lots are a total with a low end, and y is the negative of that total's dual.
LotDual best_lot_dual(const Instance *instance, Lot lot, double total_dual, const double *rivals,
                      double tolerance, double *costs)
{
    double *multipliers = costs + instance->stride;
    TotalDualSearch search = {.total = {instance->rules.min_lots, UNLIMITED}};
    LotDual best = {0, -INFINITY};
    Response response;
    do {
        const double dual = -search.total_dual;
        fit_lot_at(instance, lot, total_dual, dual, costs, multipliers);
        double sum = 0, lots = 0;
        for (size_t b = 0; b < instance->branches; b++) {
            sum += rivals[b] == -INFINITY ? 0 : MIN(costs[b], rivals[b]);
            lots += costs[b] < rivals[b] ? multipliers[b] : 0;
        }
        response = (Response){-dual, sum + dual * lots, lots};
        const double bound = sum + dual * (double)instance->rules.min_lots;
        best = bound > best.bound ? (LotDual){dual + 0.0, bound} : best;
    } while (next_total_dual(&search, response, tolerance));
    return best;
}
