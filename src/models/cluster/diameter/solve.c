#include "solve.h"

#include "base/memory.h"
#include "coloring.h"
#include "geo/halving.h"
#include "models/cluster/median/moves.h"
#include "models/cluster/search/construct.h"
#include "models/cluster/search/popmusic.h"
#include "models/cluster/value.h"

#include <math.h>

enum { LARGE_GROUP = 40, MANY_GROUPS = 10, HUGE_GROUP = 500, BISECTIONS = 6, TRIED_COUNTS = 8 };

static const double COMPACTING_SHARE = 0.15;

// Of any m + 1 rows two share one of m groups. The rows are picked farthest first (Gonzalez), which
// gives a bound for each m up to k.
static double *spread_bounds(const Problem *problem, const Budget *budget)
{
    double *bounds = NEW(double, problem->k + 1), *gaps = NEW(double, problem->rows),
           *distances = NEW(double, problem->rows);
    for (size_t m = 0, row = 0; m <= MIN(problem->k, problem->rows) && !budget_is_spent(budget);
         m++) {
        distances_to_center(problem, row, distances);
        for (size_t other = 0; other < problem->rows; other++)
            gaps[other] = m < 2 ? distances[other] : MIN(gaps[other], distances[other]);
        row = place_of_greatest(gaps, problem->rows);
        bounds[m] = cost_at(problem, row, gaps[row]);
    }
    free(gaps);
    free(distances);
    return bounds;
}

// Either proves that some group is as wide as the limit, or finds a plan with none that is.
static Packing decide(const Problem *problem, double limit, double work, const Budget *budget,
                      Plan *best, double *bound)
{
    Plan found = new_plan(problem);
    const Packing packing = color_rows(problem, limit, work, budget, found.group_of);
    if (packing == PACKED)
        value_plan(problem, &found, NULL);
    keep_better(best, &found);
    *bound = packing == UNPACKABLE ? fmax(*bound, limit) : *bound;
    return packing;
}

static void tighten_bound(const Problem *problem, double work, const Budget *budget, Plan *best,
                          double *bound)
{
    for (double share = 0.5;
         *bound < best->objective &&
         decide(problem, best->objective, share * work, budget, best, bound) == PACKED;)
        share *= 0.8;
    double high = best->objective;
    for (size_t step = 0; step < BISECTIONS && *bound < high; step++) {
        const double limit = (*bound + high) / 2;
        high = decide(problem, limit, work / BISECTIONS / 2, budget, best, bound) == UNPACKABLE
                   ? high
                   : fmin(limit, best->objective);
    }
}

// To search among pairs of rows would take too long.
static bool has_huge_groups(const Problem *problem)
{
    return problem->rows > HUGE_GROUP * problem->k;
}

// Large groups, or many, change their shape too slowly one row at a time. Centres move them whole,
// and a steep cost makes them equally wide.
static void round_off(const Problem *problem, double work, Rng *rng, const Budget *budget,
                      Plan *best)
{
    Problem steep = *problem;
    steep.objective = MEDIAN;
    steep.reach = best->objective;
    steep.far = INFINITY;
    Plan plan = copy_plan(problem, best);
    const Budget share = budget_share(budget, 0.4);
    find_medians(&steep, 0, &plan);
    search_regions(&steep, &MEDIAN_SHAPE, work, 0, rng, &share, &plan);

    value_plan(problem, &plan, NULL);
    keep_better(best, &plan);
}

// The problem has no fee. The search and the proof take turns, which grow.
static double narrow(const Problem *problem, double bound, Rng *rng, const Budget *budget,
                     Plan *best)
{
    const double work = default_work(problem, budget);

    const double rounding = has_huge_groups(problem) && budget_is_timed(budget) ? INFINITY
                            : problem->rows > LARGE_GROUP * problem->k          ? 0.4
                            : problem->k > MANY_GROUPS                          ? 0.06
                                                                                : 0;
    if (rounding > 0 && bound < best->objective)
        round_off(problem, rounding * work, rng, budget, best);
    if (has_huge_groups(problem))
        return bound;
    double share = 0.05;
    while (bound < best->objective && !budget_is_spent(budget) &&
           (share < 0.5 || budget_is_timed(budget) || (budget->is_exact && can_color(problem)))) {
        search_regions(problem, &NARROW_SHAPE, share * work, bound, rng, budget, best);
        tighten_bound(problem, share * work * (budget->is_exact ? 1 : 0.3), budget, best, &bound);
        share *= 2.5;
    }
    return bound;
}

typedef struct {
    const Problem *problem;
    size_t *largest; // groups
    double *bounds;  // on the diameter with each number of groups
    bool *is_tried;
} Counts;

// The untried number of groups that promises most, or NONE. Diameters shrink about as its root
// grows.
static size_t next_count(const Counts *counts, const Plan *best, size_t best_count)
{
    const Problem *problem = counts->problem;
    const double diameter = best->objective - problem->fee * (double)best_count;
    Ranked next = {INFINITY, NONE};
    for (size_t m = 1; m <= MIN(problem->k, problem->rows); m++) {
        const double fees = problem->fee * (double)m;
        const double guess =
            fees + fmax(diameter * sqrt((double)best_count / (double)m), counts->bounds[m]);
        if (!counts->is_tried[m] && fees + counts->bounds[m] < best->objective && guess < next.key)
            next = (Ranked){guess, m};
    }
    return next.index;
}

static Plan try_count(const Counts *counts, size_t count, Rng *rng, const Budget *budget)
{
    const Problem *problem = counts->problem;
    size_t *rows = new_sequence(problem->rows);
    Problem fewer = problem_part(problem, &(Part){.rows = rows,
                                                  .row_count = problem->rows,
                                                  .groups = counts->largest,
                                                  .group_count = count});
    fewer.fee = 0;
    Plan plan = {0}, whole = {0};
    const Packing packing = open_plan(&fewer, rng, budget, &plan);
    const double bound = packing == PACKED
                             ? narrow(&fewer, counts->bounds[count], rng, budget, &plan)
                         : packing == UNPACKABLE ? INFINITY
                                                 : 0;
    for (size_t m = 1; m <= count; m++)
        counts->bounds[m] = fmax(counts->bounds[m], bound);
    counts->is_tried[count] = true;
    if (packing == PACKED) {
        whole = new_plan(problem);
        for (size_t row = 0; row < problem->rows; row++)
            whole.group_of[row] = counts->largest[plan.group_of[row]];
        value_plan(problem, &whole, NULL);
    }
    plan_free(&plan);
    problem_free(&fewer);
    free(rows);
    return whole;
}

// The groups that have rows.
static size_t *groups_in_use(const Problem *problem, const Plan *plan, size_t *count)
{
    size_t *groups = NEW(size_t, problem->k);
    for (size_t row = 0; row < problem->rows; row++)
        groups[plan->group_of[row]] = 1;
    *count = 0;
    for (size_t g = 0; g < problem->k; g++)
        if (groups[g])
            groups[(*count)++] = g;
    return groups;
}

// With a fee, each number of groups is a problem of its own.
static double narrow_with_fee(const Problem *problem, double *bounds, Rng *rng,
                              const Budget *budget, Plan *best)
{
    const Counts counts = {problem, largest_first(problem->capacities, problem->k), bounds,
                           NEW(bool, problem->k + 1)};
    int64_t lack = total_demand(problem);
    for (size_t m = 1; m <= problem->k && (lack -= problem->capacities[counts.largest[m - 1]]) > 0;
         m++)
        bounds[m] = INFINITY;
    for (size_t tries = 0;
         (tries < TRIED_COUNTS || budget_is_open_ended(budget)) && !budget_is_spent(budget);
         tries++) {
        const size_t count = next_count(&counts, best, count_open(problem, best));
        if (count == NONE)
            break;
        const Budget share = budget_share(budget, 2.0 / TRIED_COUNTS);
        Plan found = try_count(&counts, count, rng, &share);
        keep_better(best, &found);
    }
    double bound = INFINITY;
    for (size_t m = 1; m <= MIN(problem->k, problem->rows); m++)
        bound = fmin(bound, problem->fee * (double)m + bounds[m]);
    free(counts.largest);
    free(counts.is_tried);
    return bound;
}

// With a fee, no empty group may open.
static void compact(const Problem *problem, Rng *rng, const Budget *budget, Plan *best)
{
    Part part = {
        .rows = new_sequence(problem->rows), .row_count = problem->rows, .group_count = problem->k};
    part.groups = problem->fee > 0 ? groups_in_use(problem, best, &part.group_count)
                                   : new_sequence(problem->k);
    Problem open = problem_part(problem, &part);
    open.fee = 0;
    size_t *place_of = NEW(size_t, problem->k);
    for (size_t g = 0; g < part.group_count; g++)
        place_of[part.groups[g]] = g;
    for (size_t row = 0; row < problem->rows; row++)
        best->group_of[row] = place_of[best->group_of[row]];
    search_regions(&open, &COMPACT_SHAPE, COMPACTING_SHARE * default_work(problem, budget), 0, rng,
                   budget, best);
    for (size_t row = 0; row < problem->rows; row++)
        best->group_of[row] = part.groups[best->group_of[row]];
    value_plan(problem, best, NULL);
    problem_free(&open);
    FREE_ALL(place_of, part.rows, part.groups);
}

double search_diameters(const Problem *problem, Rng *rng, const Budget *budget, Plan *best)
{
    const Budget first = budget_share(budget, 0.3),
                 second = budget_share(budget, 1 - COMPACTING_SHARE);
    double *bounds = spread_bounds(problem, &first);
    const double bound = problem->fee > 0 ? narrow_with_fee(problem, bounds, rng, &second, best)
                                          : narrow(problem, bounds[problem->k], rng, &second, best);
    if (!has_huge_groups(problem))
        compact(problem, rng, budget, best);
    free(bounds);
    return bound;
}
