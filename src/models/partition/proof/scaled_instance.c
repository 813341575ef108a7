#include "scaled_instance.h"

#include "base/memory.h"
#include "base/sort.h"
#include "models/partition/evaluate.h"
#include "models/partition/search/repair.h"
#include "models/partition/sizes.h"

#include <math.h>

// What rounding may have added to a bound on scaled costs. A root bound is only compared with the
// plan, so it can spare more.
static const double NOISE = 1e-11, ROOT_NOISE = 1e-8;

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
static double relief_of(const ScaledInstance *scaled)
{
    Ranked *order = NEW(Ranked, scaled->rows);
    double relief = 0;
    for (size_t row = 0; row < scaled->rows; row++) {
        for (size_t other = 0; other < scaled->rows; other++)
            order[other] = (Ranked){fmin(costs_from(scaled, row)[other], 0), other};
        select_least(order, scaled->rows, scaled->most - 1);
        for (size_t r = 0; r + 1 < scaled->most; r++)
            relief -= order[r].key / 2;
    }
    free(order);
    return relief;
}

ScaledInstance scale_instance(const Instance *instance, Plan *best)
{
    const size_t rows = instance->rows;
    ScaledInstance scaled = {.instance = instance,
                             .best = best,
                             .rows = rows,
                             .least = smallest_size(instance),
                             .most = largest_size(instance),
                             .costs = NEW(double, rows *rows),
                             .seeks_any_plan = !isfinite(best->objective)};
    for (size_t row = 0; row < rows; row++) {
        double *costs = scaled.costs + row * rows;
        mean_distances_from(instance->distances, row, instance->distances, costs);
        costs[row] = 0;
        for (size_t other = 0; other < rows; other++)
            costs[other] = scaled.seeks_any_plan && isfinite(costs[other])
                               ? 0
                               : 2 * badness(instance, costs[other]);
    }
    const double relief = relief_of(&scaled);
    scaled.grain = grain_of(scaled.costs, rows * rows);
    scaled.unit =
        scaled.seeks_any_plan ? 1 : fmax(fmax(fabs(best->objective), relief), DBL_TRUE_MIN);
    scaled.offset = 2 * relief / scaled.unit;
    for (size_t pair = 0; pair < rows * rows; pair++)
        scaled.costs[pair] = CLAMP(scaled.costs[pair] / scaled.unit, -BARRING_COST, BARRING_COST);
    return scaled;
}

bool is_outdated(const ScaledInstance *scaled)
{
    const double best = badness(scaled->instance, scaled->best->objective);
    return scaled->seeks_any_plan ? isfinite(best)
                                  : fmax(best, 0) / scaled->unit + scaled->offset < 1.0 / 16;
}

static double cutoff_of(const ScaledInstance *scaled)
{
    if (is_outdated(scaled))
        return 0;
    if (scaled->seeks_any_plan)
        return 0.5;
    const double best = badness(scaled->instance, scaled->best->objective) / scaled->unit;
    const double step = scaled->grain / scaled->unit;
    return scaled->offset + best - fmax(0.999 * step, PROVEN_GAP * fabs(best));
}

double offer_grouping_to_proof(const ScaledInstance *scaled, const size_t *group_of)
{
    Label *labels = group_of ? adopt_grouping(scaled->instance, group_of) : NULL;
    if (labels) {
        Violations violations = judge_sizes(scaled->instance, labels, scaled->instance->k);
        if (violations.count == 0)
            keep_if_better(scaled->instance, scaled->best, labels, 1);
        violations_free(&violations);
    }
    free(labels);
    return cutoff_of(scaled);
}

double up_to_grain(const ScaledInstance *scaled, double bound)
{
    return scaled->grain > 0 ? ceil(bound / scaled->grain) * scaled->grain : bound;
}

double badness_bound(const ScaledInstance *scaled, double bound)
{
    if (scaled->seeks_any_plan)
        return bound > OPTIMAL_GAP && !is_outdated(scaled) ? INFINITY : -INFINITY;
    if (is_outdated(scaled))
        return -scaled->offset * scaled->unit;
    return up_to_grain(scaled,
                       (capped(bound, cutoff_of(scaled)) - NOISE - scaled->offset) * scaled->unit);
}

void add_engine_bounds(const ScaledInstance *scaled, double open, double root, Bound *bound)
{
    bound->value = fmax(bound->value, badness_bound(scaled, open));
    if (is_outdated(scaled))
        return;
    bound->is_exhausted |= open >= cutoff_of(scaled);
    if (!scaled->seeks_any_plan)
        bound->root = fmax(bound->root, (root - ROOT_NOISE - scaled->offset) * scaled->unit);
}
