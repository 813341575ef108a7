#include "multilevel.h"

#include "base/memory.h"
#include "geo/bundles.h"
#include "memetic.h"
#include "models/partition/parameters.h"

#include <math.h>

enum {
    BUNDLES_PER_GROUP = 26,
    FEWEST_BUNDLES = 500,
    MOST_BUNDLES = 4096,
    MOST_FINE_ROWS = 40000,
    FEWEST_LAST_BUNDLES = 1200
};

// Even to rate each row in each group would take too long, and the coarse model has the last word.
static bool is_too_large_for_rows(const Instance *instance)
{
    return instance->is_estimated && instance->rows > MOST_FINE_ROWS;
}

// Large groups are shaped as well by sets of close rows as by single ones, and much sooner.
size_t coarse_bundle_count(const Instance *instance, const Survey *survey)
{
    const size_t bundles =
        CLAMP(BUNDLES_PER_GROUP * instance->k,
              is_too_large_for_rows(instance) ? FEWEST_LAST_BUNDLES : FEWEST_BUNDLES, MOST_BUNDLES);
    const bool pays = instance->rows >= 3 * bundles && instance->slots == instance->k;
    return survey->is_clustered && pays ? bundles : 0;
}

// Between the rows' own order and the one in which bundles have them.
static void reorder(Plans *plans, const size_t *order, size_t rows, bool to_bundles)
{
    for (Label *labels = plans->labels; labels < plans->labels + plans->count * rows;
         labels += rows) {
        Label *old = CLONE(labels, rows);
        for (size_t r = 0; r < rows; r++)
            labels[to_bundles ? r : order[r]] = old[to_bundles ? order[r] : r];
        free(old);
    }
}

static double search_coarse(const Instance *instance, size_t bundle_count, double ceiling,
                            Plans *plans, const Budget *budget)
{
    Rng rng = rng_seeded(budget->seed);
    Buckets bundles = split_into_bundles(instance->distances, bundle_count, &rng);
    Costs costs = coarse_costs(instance, ceiling, &bundles, budget);
    reorder(plans, bundles.members, instance->rows, true);
    const double work = memetic_search(&costs, true, plans, budget);
    reorder(plans, bundles.members, instance->rows, false);
    costs_free(&costs);
    buckets_free(&bundles);
    return work;
}

static double search_under(const Instance *instance, const Survey *survey, double ceiling,
                           Plan *plan, const Budget *budget)
{
    Plans plans = {CLONE(plan->labels, instance->rows), 1};
    const size_t bundle_count = coarse_bundle_count(instance, survey);
    Budget rest = *budget;
    double work = 0;
    const bool stays_coarse = bundle_count && is_too_large_for_rows(instance);
    if (bundle_count && !budget_is_spent(budget)) {
        Budget share = budget_share(budget, stays_coarse ? 1 : COARSE_SHARE);
        share.effort *= stays_coarse ? ONLY_COARSE_SHARE : 1;
        work += search_coarse(instance, bundle_count, ceiling, &plans, &share);
        rest.effort -= share.effort;
        // The coarse model cannot see all that is good in a plan that was made for single rows.
        if (!keep_if_better(instance, plan, plans.labels, budget->threads))
            COPY(plans.labels, plan->labels, instance->rows);
    }
    if (!stays_coarse && !budget_is_spent(budget)) {
        Costs costs = exact_costs(instance, ceiling, budget);
        work += (double)(instance->rows * instance->rows);
        work += memetic_search(&costs, survey->is_clustered, &plans, &rest);
        costs_free(&costs);
        keep_if_better(instance, plan, plans.labels, budget->threads);
    }
    free(plans.labels);
    return work;
}

double search_multilevel(const Instance *instance, const Survey *survey, Plan *plan,
                         const Budget *budget)
{
    double work = 0, ceiling = INFINITY;
    // Where a few distances dwarf the rest, short searches bring the ceiling down first.
    while (survey->has_infinity || survey->has_outliers) {
        const double lower = ceiling_for(instance, survey, plan->objective);
        if (lower >= ceiling / 16)
            break;
        const Budget pilot = budget_share(budget, PILOT_SHARE);
        ceiling = lower;
        work += search_under(instance, survey, ceiling, plan, &pilot);
    }
    if (plan->objective == 0 && aims_at_zero(instance))
        return work;
    double squeezes[MAGNITUDES];
    const double squeezed_ceiling = survey->largest > SQUEEZED_RATIO * survey->typical
                                        ? find_squeezes(instance, survey, squeezes)
                                        : 0;
    ceiling = ceiling_for(instance, survey, plan->objective);
    if (squeezed_ceiling == 0 || ceiling <= squeezed_ceiling || !isfinite(plan->objective))
        return work + search_under(instance, survey, ceiling, plan, budget);
    Instance squeezed = *instance;
    squeezed.squeezes = squeezes;
    const Budget first = budget_share(budget, UNSQUEEZED_SHARE);
    Budget rest = *budget;
    rest.effort -= first.effort;
    work += search_under(instance, survey, ceiling, plan, &first);
    return work + search_under(&squeezed, survey, squeezed_ceiling, plan, &rest);
}
