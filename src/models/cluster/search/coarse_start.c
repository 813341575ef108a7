#include "coarse_start.h"

#include "base/memory.h"
#include "construct.h"
#include "models/cluster/aggregation.h"
#include "models/cluster/objective.h"
#include "nearest_centers.h"

#include <math.h>

// The model has so many bundles for each group, and some more. It needs so many rows for each.
enum { BUNDLES_PER_GROUP = 10, MORE_BUNDLES = 200, ROWS_PER_BUNDLE = 4, MOST_GROUPS = 200 };
// Where there is no time to bundle all rows, so many stand in for them.
enum { SAMPLED_ROWS = 20000 };

// Under -t, so many seconds must be left, and more for each row.
static const double LEAST_SECONDS = 0.8, SECONDS_PER_ROW = 2e-5;
static const double EFFORT = 0.05;

static Plan solve_bundled(const Instance *instance, size_t count, const Budget *budget)
{
    const Budget brief = {.deadline = INFINITY,
                          .effort = EFFORT * fmin(budget->effort, 1),
                          .seed = budget->seed,
                          .threads = budget->threads};
    Rng rng = rng_seeded(budget->seed);
    Aggregation coarse = bundle_close_rows(instance, count, &rng);
    coarse.instance.objective = instance->objective->coarsened_as;
    Plan plan = {0};
    if (2 * coarse.instance.rows < instance->rows &&
        construct_plan(&coarse.instance, &rng, &brief, &plan) == PACKED)
        coarse.instance.objective->solve(&coarse.instance, &rng, &brief, &plan);
    const Plan start = disaggregate(instance, &coarse, &plan);
    plan_free(&plan);
    aggregation_free(&coarse);
    return start;
}

static Plan solve_sampled(const Instance *instance, size_t count, const Budget *budget)
{
    size_t *all = new_sequence(MAX(instance->k, instance->sites.count)),
           *rows = NEW(size_t, SAMPLED_ROWS);
    const size_t step = instance->rows / SAMPLED_ROWS;
    for (size_t s = 0; s < SAMPLED_ROWS; s++)
        rows[s] = s * instance->rows / SAMPLED_ROWS + scramble(s) % step;
    Instance sample = instance_part(
        instance, &(Part){rows, all, all, SAMPLED_ROWS, instance->k, instance->sites.count});
    for (size_t s = 0; s < SAMPLED_ROWS; s++)
        sample.weights[s] *= (double)instance->rows / SAMPLED_ROWS;
    sample.is_integral = false;
    Plan found = solve_bundled(&sample, count, budget), plan = new_plan(instance);
    for (size_t g = 0; g < instance->k; g++)
        plan.centers[g] = instance->sites.count || found.centers[g] == NONE
                              ? found.centers[g]
                              : rows[found.centers[g]];
    plan_free(&found);
    instance_free(&sample);
    FREE_ALL(all, rows);
    return plan;
}

Plan coarse_start(const Instance *instance, size_t groups, const Budget *budget)
{
    const size_t count = BUNDLES_PER_GROUP * groups + MORE_BUNDLES;
    const double spare = budget->deadline - clock_seconds() - LEAST_SECONDS;
    if (!instance->objective->coarsened_as || groups > MOST_GROUPS || groups < 2 ||
        instance->rows < ROWS_PER_BUNDLE * count || isfinite(instance->far) || spare < 0 ||
        budget_is_spent(budget))
        return (Plan){0};
    const bool goes_to_nearest = suits_nearest_centers(instance);
    Plan plan =
        spare > SECONDS_PER_ROW * (double)instance->rows    ? solve_bundled(instance, count, budget)
        : goes_to_nearest && instance->rows >= SAMPLED_ROWS ? solve_sampled(instance, count, budget)
                                                            : (Plan){0};
    if (plan.group_of && goes_to_nearest)
        send_to_nearest_centers(instance, budget->threads, &plan);
    return plan;
}
