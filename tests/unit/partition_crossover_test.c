// A partition crossover is the best plan that can be put together from the groups of two others.
#include "base/memory.h"
#include "base/rng.h"
#include "base/sort.h"
#include "expect.h"
#include "models/cluster/objective.h"
#include "models/cluster/search/partition_crossover.h"
#include "models/cluster/value.h"

#include <math.h>

enum { TRIALS = 1000, ROWS = 12, K = 6, SITES = 9 };

static Distances draw_points(size_t count, Rng *rng)
{
    double *coordinates = NEW(double, count);
    for (size_t i = 0; i < count; i++)
        coordinates[i] = (double)rng_below(rng, 100);
    return (Distances){.count = count, .metric.kind = EUCLIDEAN, .points = {count, 1, coordinates}};
}

// Its groups are runs of rows, so that two plans often part at the same places.
static Plan draw_plan(const Instance *instance, Rng *rng)
{
    Plan plan = new_plan(instance);
    size_t *sites = new_sequence(SITES);
    if (rng_chance(rng, 0.5))
        rng_shuffle(rng, sites, SITES);
    for (size_t row = 0, group = 0; row < ROWS; row++) {
        group += row > 0 && group + 1 < K && rng_chance(rng, row % 3 ? 0.25 : 0.8);
        plan.group_of[row] = group;
        plan.centers[group] = instance->sites.count ? sites[group] : row;
    }
    value_plan(instance, &plan, NULL);
    free(sites);
    return plan;
}

// Each bit chooses a group of one of the plans. Infinite if they do not make a plan.
static double value_of_choice(const Instance *instance, const Plan *plans, const double *costs,
                              unsigned choice)
{
    unsigned rows = 0, centers = 0;
    double value = 0;
    for (size_t g = 0; g < 2 * (size_t)K; g++) {
        const Plan *plan = &plans[g / K];
        if (!(choice >> g & 1))
            continue;
        if (plan->centers[g % K] == NONE || centers >> plan->centers[g % K] & 1)
            return INFINITY;
        centers |= 1U << plan->centers[g % K];
        value += costs[g];
        for (size_t row = 0; row < ROWS; row++) {
            if (plan->group_of[row] == g % K && rows >> row & 1)
                return INFINITY;
            rows |= (unsigned)(plan->group_of[row] == g % K) << row;
        }
    }
    const bool is_plan =
        rows + 1 == 1U << ROWS && (size_t)__builtin_popcount(choice) <= instance->k;
    return is_plan ? value : INFINITY;
}

// A site ties two components even where one could be taken alone, so with sites it may fall short.
static void test_crossover(const Instance *instance, Rng *rng, size_t trial)
{
    Plan plans[] = {draw_plan(instance, rng), draw_plan(instance, rng)};
    const double better = fmin(plans[0].objective, plans[1].objective);
    double costs[2 * K], best = INFINITY;
    value_plan(instance, &plans[0], costs);
    value_plan(instance, &plans[1], costs + K);
    for (unsigned choice = 0; choice < 1U << 2 * K; choice++)
        best = fmin(best, value_of_choice(instance, plans, costs, choice));
    recombine(instance, &plans[0], &plans[1]);
    const double claimed = plans[0].objective;
    value_plan(instance, &plans[0], costs);
    const unsigned own = (1U << count_open(instance, &plans[0])) - 1;
    EXPECT(claimed == value_of_choice(instance, plans, costs, own) && claimed >= best &&
               claimed <= (instance->sites.count ? better : best),
           "trial %zu: %g, not %g", trial, claimed, best);
    plan_free(&plans[0]);
}

int main(void)
{
    for (size_t trial = 0; trial < trial_count(TRIALS); trial++) {
        Rng rng = rng_seeded(trial);
        const size_t sites = trial % 2 * SITES;
        Instance instance = {.objective = &MEDIAN_OBJECTIVE,
                             .rows = ROWS,
                             .k = K,
                             .places = draw_points(ROWS, &rng),
                             .weights = NEW(double, ROWS),
                             .demands = NEW(int64_t, ROWS),
                             .capacities = NEW(int64_t, K),
                             .fee = (double)rng_below(&rng, 30),
                             .sites = {.count = sites,
                                       .places = draw_points(sites, &rng),
                                       .capacities = NEW(int64_t, sites),
                                       .fees = NEW(double, sites)},
                             .far = INFINITY};
        for (size_t row = 0; row < ROWS; row++)
            instance.weights[row] = 1;
        test_crossover(&instance, &rng, trial);
        instance_free(&instance);
    }
}
