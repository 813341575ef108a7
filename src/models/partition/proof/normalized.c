#include "normalized.h"

#include "base/memory.h"
#include "base/sort.h"
#include "models/partition/evaluate.h"
#include "models/partition/search/repair.h"
#include "models/partition/sizes.h"

#include <math.h>

// What rounding may have added to a bound on worths.
static const double NOISE = 1e-11;

static double grain_of(const double *costs, size_t count)
{
    double grain = 0;
    for (size_t c = 0; c < count; c++) {
        double rest = isinf(costs[c]) ? 0 : fabs(costs[c]);
        if (rest != floor(rest) || rest > 0x1p52)
            return 0;
        while (rest > 0) {
            const double next = fmod(grain, rest);
            grain = rest;
            rest = next;
        }
    }
    return grain;
}

// The most that pairs with a cost below 0 can take off a plan.
static double relief_of(const Claim *claim)
{
    Ranked *order = NEW(Ranked, claim->rows);
    double relief = 0;
    for (size_t row = 0; row < claim->rows; row++) {
        for (size_t other = 0; other < claim->rows; other++)
            order[other] = (Ranked){fmin(costs_from(claim, row)[other], 0), other};
        select_least(order, claim->rows, claim->most - 1);
        for (size_t r = 0; r + 1 < claim->most; r++)
            relief -= order[r].key / 2;
    }
    free(order);
    return relief;
}

Claim new_claim(const Problem *problem, Plan *best)
{
    const size_t rows = problem->rows;
    Claim claim = {.problem = problem,
                   .best = best,
                   .rows = rows,
                   .least = smallest_size(problem),
                   .most = largest_size(problem),
                   .costs = NEW(double, rows *rows),
                   .seeks_any_plan = !isfinite(best->objective)};
    for (size_t row = 0; row < rows; row++) {
        double *costs = claim.costs + row * rows;
        mean_distances_from(problem->distances, row, problem->distances, costs);
        costs[row] = 0;
        for (size_t other = 0; other < rows; other++)
            costs[other] = claim.seeks_any_plan && isfinite(costs[other])
                               ? 0
                               : 2 * badness(problem, costs[other]);
    }
    const double relief = relief_of(&claim);
    claim.grain = grain_of(claim.costs, rows * rows);
    claim.unit = claim.seeks_any_plan ? 1 : fmax(fmax(fabs(best->objective), relief), DBL_TRUE_MIN);
    claim.offset = 2 * relief / claim.unit;
    for (size_t pair = 0; pair < rows * rows; pair++)
        claim.costs[pair] = CLAMP(claim.costs[pair] / claim.unit, -BARRING_COST, BARRING_COST);
    return claim;
}

bool is_outdated(const Claim *claim)
{
    const double best = badness(claim->problem, claim->best->objective);
    return claim->seeks_any_plan ? isfinite(best)
                                 : fmax(best, 0) / claim->unit + claim->offset < 1.0 / 16;
}

static double cutoff_of(const Claim *claim)
{
    if (is_outdated(claim))
        return 0;
    if (claim->seeks_any_plan)
        return 0.5;
    const double best = badness(claim->problem, claim->best->objective) / claim->unit;
    const double step = claim->grain / claim->unit;
    return claim->offset + best - fmax(0.999 * step, PROVEN_GAP * fabs(best));
}

double consider(const Claim *claim, const size_t *group_of)
{
    Label *labels = group_of ? adopt_grouping(claim->problem, group_of) : NULL;
    if (labels && plan_is_valid(claim->problem, labels))
        keep_if_better(claim->problem, claim->best, labels, 1);
    free(labels);
    return cutoff_of(claim);
}

double up_to_grain(const Claim *claim, double bound)
{
    return claim->grain > 0 ? ceil(bound / claim->grain) * claim->grain : bound;
}

double badness_bound(const Claim *claim, double bound)
{
    if (claim->seeks_any_plan)
        return bound > OPTIMAL_GAP && !is_outdated(claim) ? INFINITY : -INFINITY;
    if (is_outdated(claim))
        return -claim->offset * claim->unit;
    return up_to_grain(claim,
                       (fmin(bound, cutoff_of(claim)) - NOISE - claim->offset) * claim->unit);
}
