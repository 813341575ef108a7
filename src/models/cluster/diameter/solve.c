#include "solve.h"

#include "base/memory.h"
#include "coloring.h"
#include "geo/halving.h"
#include "methods/turns.h"
#include "models/cluster/median/moves.h"
#include "models/cluster/objective.h"
#include "models/cluster/parameters.h"
#include "models/cluster/search/construct.h"
#include "models/cluster/search/popmusic.h"
#include "models/cluster/value.h"
#include "moves.h"

#include <math.h>

#include "parameters.h"

// Of any m + 1 rows two share one of m groups. The rows are picked farthest first (Gonzalez), which
// gives a bound for each m up to k.
static double *farthest_first_bounds(const Instance *instance, const Budget *budget)
{
    double *bounds = NEW(double, instance->k + 1), *gaps = NEW(double, instance->rows),
           *distances = NEW(double, instance->rows);
    for (size_t m = 0, row = 0; m <= MIN(instance->k, instance->rows) && !budget_is_spent(budget);
         m++) {
        distances_to_center(instance, row, distances);
        for (size_t other = 0; other < instance->rows; other++)
            gaps[other] = m < 2 ? distances[other] : MIN(gaps[other], distances[other]);
        row = place_of_greatest(gaps, instance->rows);
        bounds[m] = cost_at(instance, row, gaps[row]);
    }
    free(gaps);
    free(distances);
    return bounds;
}

// Either proves that some group is as wide as the limit, or finds a plan with none that is.
static Packing decide(const Instance *instance, double limit, double work, const Budget *budget,
                      Plan *best, double *bound)
{
    Plan found = new_plan(instance);
    const Packing packing = color_rows(instance, limit, work, budget, found.group_of);
    if (packing == PACKED)
        value_plan(instance, &found, NULL);
    ASSERT(packing != PACKED || (fits(instance, &found) && found.objective < limit));
    keep_better(best, &found);
    *bound = packing == UNPACKABLE ? fmax(*bound, limit) : *bound;
    return packing;
}

static void tighten_bound(const Instance *instance, double work, const Budget *budget, Plan *best,
                          double *bound)
{
    for (double share = FIRST_TRY;
         *bound < best->objective &&
         decide(instance, best->objective, share * work, budget, best, bound) == PACKED;)
        share *= TRY_DECAY;
    double high = best->objective;
    for (size_t step = 0; step < BISECTIONS && *bound < high; step++) {
        const double limit = (*bound + high) / 2;
        high = decide(instance, limit, work / BISECTIONS / 2, budget, best, bound) == UNPACKABLE
                   ? high
                   : fmin(limit, best->objective);
    }
}

// To search among pairs of rows would take too long.
static bool has_huge_groups(const Instance *instance)
{
    return instance->rows > HUGE_GROUP * instance->k;
}

// Large groups, or many, change their shape too slowly one row at a time. Centres move them whole,
// and a steep cost makes them equally wide.
static void search_among_centers(const Instance *instance, double work, Rng *rng,
                                 const Budget *budget, Plan *best)
{
    Objective fourth_powers = MEDIAN_OBJECTIVE;
    fourth_powers.cost = (DistanceCost){.power = 4, .unit = best->objective, .cap = STEEP_CAP};
    fourth_powers.may_relax_k = false;
    Instance steep = *instance;
    steep.objective = &fourth_powers;
    steep.far = INFINITY;
    Plan plan = copy_plan(instance, best);
    const Budget share = budget_share(budget, CENTERS_TIME);
    find_medians(&steep, 0, &plan);
    run_popmusic(&steep, &MEDIAN_MOVES, work, 0, rng, &share, &plan);

    value_plan(instance, &plan, NULL);
    keep_better(best, &plan);
}

static double share_for_centers(const Instance *instance, const Budget *budget)
{
    if (has_huge_groups(instance) && budget_is_timed(budget))
        return INFINITY;
    if (instance->rows > LARGE_GROUP * instance->k)
        return LARGE_GROUP_SHARE;
    return instance->k > MANY_GROUPS ? MANY_GROUPS_SHARE : 0;
}

typedef struct {
    const Instance *instance;
    Rng *rng;
    const Budget *budget;
    Plan *best;
    double work, bound;
} Search;

static void search_turn(void *context, double share)
{
    const Search *search = context;
    run_popmusic(search->instance, &NARROWING_MOVES, share * search->work, search->bound,
                 search->rng, search->budget, search->best);
}

static void coloring_turn(void *context, double share)
{
    Search *search = context;
    tighten_bound(search->instance,
                  share * search->work * (search->budget->is_exact ? 1 : COLORING_PART),
                  search->budget, search->best, &search->bound);
}

static bool is_done(const void *context)
{
    const Search *search = context;
    return search->bound >= search->best->objective;
}

static bool can_prove(const void *context)
{
    return can_color(((const Search *)context)->instance);
}

// The problem has no fee. Returns the bound, which it may have raised.
static double lower_diameter(const Instance *instance, double bound, Rng *rng, const Budget *budget,
                             Plan *best)
{
    Search search = {instance, rng, budget, best, default_work(instance, budget), bound};
    const double share = share_for_centers(instance, budget);
    if (share > 0 && !is_done(&search))
        search_among_centers(instance, share * search.work, rng, budget, best);
    if (!has_huge_groups(instance))
        take_turns(&(Turns){.context = &search,
                            .first_size = FIRST_TURN,
                            .growth = TURN_GROWTH,
                            .usual_limit = TURN_LIMIT,
                            .search = search_turn,
                            .prove = coloring_turn,
                            .is_done = is_done,
                            .can_prove = can_prove},
                   budget);
    return search.bound;
}

typedef struct {
    const Instance *instance;
    size_t *largest; // groups
    double *bounds;  // on the diameter with each number of groups
    bool *is_tried;
} Counts;

// The untried number of groups that promises most, or NONE. Diameters shrink about as its root
// grows.
static size_t next_count(const Counts *counts, const Plan *best, size_t best_count)
{
    const Instance *instance = counts->instance;
    const double diameter = best->objective - instance->fee * (double)best_count;
    Ranked next = {INFINITY, NONE};
    for (size_t m = 1; m <= MIN(instance->k, instance->rows); m++) {
        const double fees = instance->fee * (double)m;
        const double guess =
            fees + fmax(diameter * sqrt((double)best_count / (double)m), counts->bounds[m]);
        if (!counts->is_tried[m] && fees + counts->bounds[m] < best->objective && guess < next.key)
            next = (Ranked){guess, m};
    }
    return next.index;
}

static Plan try_count(const Counts *counts, size_t count, Rng *rng, const Budget *budget)
{
    const Instance *instance = counts->instance;
    size_t *rows = new_sequence(instance->rows);
    Instance fewer = instance_part(instance, &(Part){.rows = rows,
                                                     .row_count = instance->rows,
                                                     .groups = counts->largest,
                                                     .group_count = count});
    fewer.fee = 0;
    Plan plan = {0}, whole = {0};
    const Packing packing = construct_plan(&fewer, rng, budget, &plan);
    const double bound = packing == PACKED
                             ? lower_diameter(&fewer, counts->bounds[count], rng, budget, &plan)
                         : packing == UNPACKABLE ? INFINITY
                                                 : 0;
    for (size_t m = 1; m <= count; m++)
        counts->bounds[m] = fmax(counts->bounds[m], bound);
    counts->is_tried[count] = true;
    if (packing == PACKED) {
        whole = new_plan(instance);
        for (size_t row = 0; row < instance->rows; row++)
            whole.group_of[row] = counts->largest[plan.group_of[row]];
        value_plan(instance, &whole, NULL);
    }
    plan_free(&plan);
    instance_free(&fewer);
    free(rows);
    return whole;
}

// With a fee, each number of groups is a problem of its own.
static double lower_diameter_with_fee(const Instance *instance, double *bounds, Rng *rng,
                                      const Budget *budget, Plan *best)
{
    const Counts counts = {instance, largest_first(instance->capacities, instance->k), bounds,
                           NEW(bool, instance->k + 1)};
    int64_t lack = total_demand(instance);
    for (size_t m = 1; m <= instance->k && lack > 0; m++) {
        lack -= instance->capacities[counts.largest[m - 1]];
        bounds[m] = lack > 0 ? INFINITY : bounds[m];
    }
    for (size_t tries = 0;
         (tries < TRIED_COUNTS || budget_is_open_ended(budget)) && !budget_is_spent(budget);
         tries++) {
        const size_t count = next_count(&counts, best, count_open(instance, best));
        if (count == NONE)
            break;
        const Budget share = budget_share(budget, 2.0 / TRIED_COUNTS);
        Plan found = try_count(&counts, count, rng, &share);
        keep_better(best, &found);
    }
    double bound = INFINITY;
    for (size_t m = 1; m <= MIN(instance->k, instance->rows); m++)
        bound = fmin(bound, instance->fee * (double)m + bounds[m]);
    free(counts.largest);
    free(counts.is_tried);
    return bound;
}

// With a fee, no empty group may open.
static void compact(const Instance *instance, Rng *rng, const Budget *budget, Plan *best)
{
    Part part = {.rows = new_sequence(instance->rows),
                 .row_count = instance->rows,
                 .group_count = instance->k};
    part.groups = instance->fee > 0 ? open_groups(instance, best, &part.group_count)
                                    : new_sequence(instance->k);
    Instance open = instance_part(instance, &part);
    open.fee = 0;
    size_t *place_of = NEW(size_t, instance->k);
    for (size_t g = 0; g < part.group_count; g++)
        place_of[part.groups[g]] = g;
    for (size_t row = 0; row < instance->rows; row++)
        best->group_of[row] = place_of[best->group_of[row]];
    run_popmusic(&open, &COMPACTING_MOVES, COMPACTING_SHARE * default_work(instance, budget), 0,
                 rng, budget, best);
    for (size_t row = 0; row < instance->rows; row++)
        best->group_of[row] = part.groups[best->group_of[row]];
    value_plan(instance, best, NULL);
    instance_free(&open);
    FREE_ALL(place_of, part.rows, part.groups);
}

Bound solve_diameter(const Instance *instance, Rng *rng, const Budget *budget, Plan *best)
{
    const Budget first = budget_share(budget, FIRST_BOUND_TIME),
                 second = budget_share(budget, 1 - COMPACTING_SHARE);
    double *bounds = farthest_first_bounds(instance, &first);
    Bound bound = NO_BOUND;
    add_root_bound(&bound, bounds[instance->k]);
    // A colouring proves no more than its limit, which is never above the plan's diameter.
    bound.value = instance->fee > 0
                      ? lower_diameter_with_fee(instance, bounds, rng, &second, best)
                      : lower_diameter(instance, bounds[instance->k], rng, &second, best);
    bound.is_exhausted = bound.value >= best->objective;
    if (!has_huge_groups(instance))
        compact(instance, rng, budget, best);
    free(bounds);
    return bound;
}
