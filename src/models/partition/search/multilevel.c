#include "multilevel.h"

#include "base/memory.h"
#include "bisection.h"
#include "memetic.h"

#include <math.h>

enum { SITES_PER_GROUP = 26, FEWEST_SITES = 500, MOST_SITES = 4096 };

// Large groups are shaped as well by sets of close rows as by single ones, and much sooner.
size_t coarse_site_count(const Problem *problem, const Survey *survey)
{
    const size_t sites = CLAMP(SITES_PER_GROUP * problem->k, FEWEST_SITES, MOST_SITES);
    const bool pays = problem->rows >= 3 * sites && problem->slots == problem->k;
    return survey->is_clustered && pays ? sites : 0;
}

// Between the rows' own order and the one in which sites have them.
static void reorder(Plans *plans, const size_t *order, size_t rows, bool to_sites)
{
    for (Label *labels = plans->labels; labels < plans->labels + plans->count * rows;
         labels += rows) {
        Label *old = CLONE(labels, rows);
        for (size_t r = 0; r < rows; r++)
            labels[to_sites ? r : order[r]] = old[to_sites ? order[r] : r];
        free(old);
    }
}

static double evolve_coarse(const Problem *problem, size_t site_count, double ceiling, Plans *plans,
                            const Budget *budget)
{
    Rng rng = rng_seeded(budget->seed);
    Buckets sites = split_into_sites(problem->distances, site_count, &rng);
    Costs costs = coarse_costs(problem, ceiling, &sites, budget);
    reorder(plans, sites.members, problem->rows, true);
    const double work = evolve(&costs, true, plans, budget);
    reorder(plans, sites.members, problem->rows, false);
    costs_free(&costs);
    buckets_free(&sites);
    return work;
}

static double search_under(const Problem *problem, const Survey *survey, double ceiling, Plan *plan,
                           const Budget *budget)
{
    Plans plans = {CLONE(plan->labels, problem->rows), 1};
    const size_t site_count = coarse_site_count(problem, survey);
    Budget rest = *budget;
    double work = 0;
    if (site_count && !budget_is_spent(budget)) {
        const Budget share = budget_share(budget, 0.6);
        work += evolve_coarse(problem, site_count, ceiling, &plans, &share);
        rest.effort -= share.effort;
        // The coarse model cannot see all that is good in a plan that was made for single rows.
        if (!keep_if_better(problem, plan, plans.labels, budget->threads))
            COPY(plans.labels, plan->labels, problem->rows);
    }
    if (!budget_is_spent(budget)) {
        Costs costs = exact_costs(problem, ceiling, budget);
        work += (double)(problem->rows * problem->rows);
        work += evolve(&costs, survey->is_clustered, &plans, &rest);
        costs_free(&costs);
        keep_if_better(problem, plan, plans.labels, budget->threads);
    }
    free(plans.labels);
    return work;
}

double search_whole(const Problem *problem, const Survey *survey, Plan *plan, const Budget *budget)
{
    double work = 0, ceiling = INFINITY;
    // Where a few distances dwarf the rest, short searches bring the ceiling down first.
    for (const bool may_be_dwarfed = survey->has_infinity || survey->has_outliers;
         may_be_dwarfed;) {
        const double lower = ceiling_for(problem, survey, plan->objective);
        if (lower >= ceiling / 16)
            break;
        const Budget pilot = budget_share(budget, 1.0 / 16);
        work += search_under(problem, survey, ceiling = lower, plan, &pilot);
    }
    if (plan->objective == 0 && aims_at_zero(problem))
        return work;
    return work + search_under(problem, survey, ceiling_for(problem, survey, plan->objective), plan,
                               budget);
}
