#include "solve.h"

#include "base/memory.h"
#include "coloring.h"
#include "dispersion.h"
#include "geo/halving.h"
#include "methods/turns.h"
#include "models/cluster/center/solve.h"
#include "models/cluster/median/moves.h"
#include "models/cluster/objective.h"
#include "models/cluster/parameters.h"
#include "models/cluster/search/construct.h"
#include "models/cluster/search/popmusic.h"
#include "models/cluster/value.h"
#include "moves.h"
#include "row_generation.h"

#include <math.h>

#include "parameters.h"

// Of any m + 1 rows two share one of m groups. The rows are picked farthest first (Gonzalez), which
// gives a bound for each m up to k, and a plan that misses no cluster.
static double *traverse_farthest_first(const Instance *instance, const Budget *budget, Plan *best)
{
    double *bounds = NEW(double, instance->k + 1), *gaps = NEW(double, instance->rows),
           *distances = NEW(double, instance->rows);
    const size_t most = (size_t)fmin((double)MIN(instance->k, instance->rows),
                                     MOST_TRAVERSED / (double)instance->rows);
    Plan plan = new_plan(instance);
    size_t m = 0;
    for (size_t row = 0; m <= most && !budget_is_spent(budget); m++) {
        distances_to_center(instance, row, distances);
        for (size_t other = 0; other < instance->rows; other++)
            if (m < 2 || distances[other] < gaps[other]) {
                gaps[other] = distances[other];
                plan.group_of[other] = m < 2 ? 0 : m - 1;
            }
        row = place_of_greatest(gaps, instance->rows);
        bounds[m] = cost_at(instance, row, gaps[row]);
    }
    if (m > instance->k && fits(instance, &plan)) {
        value_plan(instance, &plan, NULL);
        keep_better(best, &plan);
    }
    plan_free(&plan);
    FREE_ALL(gaps, distances);
    return bounds;
}

typedef struct {
    const Instance *instance;
    Rng *rng;
    const Budget *budget;
    Plan *best;
    double work, bound;
    CriticalRows critical;
} Search;

// Either proves that some group is as wide as the limit, or finds a plan with none that is.
static Packing decide(Search *search, double limit, double work)
{
    const Instance *instance = search->instance;
    Packing packing = UNDECIDED;
    if (instance->rows > MOST_COLORED_ROWS ||
        (instance->rows > FEW_COLORED_ROWS && is_uncapacitated(instance))) {
        packing = color_critical_rows(instance, &search->critical, limit, work, search->budget,
                                      search->best);
    } else {
        Plan found = new_plan(instance);
        packing = color_rows(instance, limit, &work, search->budget, found.group_of);
        if (packing == PACKED)
            value_plan(instance, &found, NULL);
        ASSERT(packing != PACKED || (fits(instance, &found) && found.objective < limit));
        keep_better(search->best, &found);
    }
    search->bound = packing == UNPACKABLE ? fmax(search->bound, limit) : search->bound;
    return packing;
}

static void tighten_bound(Search *search, double work)
{
    const Plan *best = search->best;
    for (double share = FIRST_TRY; search->bound < best->objective &&
                                   decide(search, best->objective, share * work) == PACKED;)
        share *= TRY_DECAY;
    double high = best->objective;
    for (size_t step = 0; step < BISECTIONS && search->bound < high; step++) {
        const double limit = (search->bound + high) / 2;
        high = decide(search, limit, work / BISECTIONS / 2) == UNPACKABLE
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

// Circles of the least radius are nearly the best shapes, and their search is far stronger. But
// overloaded ones lead astray.
static void start_from_circles(const Instance *instance, Rng *rng, const Budget *budget, Plan *best)
{
    Instance circles = *instance;
    circles.objective = &CENTER_OBJECTIVE;
    Budget share = budget_share(budget, CIRCLES_SHARE);
    share.is_exact = false;
    share.progress = NULL;
    Plan plan = search_for_centers(&circles, rng, &share);
    value_plan(instance, &plan, NULL);
    keep_better(best, &plan);
}

static double share_for_centers(const Instance *instance)
{
    if (has_huge_groups(instance))
        return 0;
    if (instance->rows > LARGE_GROUP * instance->k)
        return LARGE_GROUP_SHARE;
    return instance->k > MANY_GROUPS ? MANY_GROUPS_SHARE : 0;
}

static void search_turn(void *context, double share)
{
    const Search *search = context;
    if (has_huge_groups(search->instance))
        search_among_centers(search->instance, share * search->work, search->rng, search->budget,
                             search->best);
    else
        run_popmusic(search->instance, &NARROWING_MOVES, share * search->work, search->bound,
                     search->rng, search->budget, search->best);
}

static void coloring_turn(void *context, double share)
{
    Search *search = context;
    const bool leads = search->budget->is_exact || (is_uncapacitated(search->instance) &&
                                                    search->instance->rows > FEW_COLORED_ROWS);
    if (search->instance->k <= MOST_COLORS)
        tighten_bound(search, share * search->work * (leads ? 1 : COLORING_PART));
}

static bool is_done(const void *context)
{
    const Search *search = context;
    return search->bound >= search->best->objective;
}

static bool can_prove(const void *context)
{
    const Search *search = context;
    const Instance *instance = search->instance;
    return instance->k <= MOST_COLORS &&
           (instance->rows <= MOST_COLORED_ROWS ||
            (is_uncapacitated(instance) && search->critical.count <= MOST_COLORED_ROWS));
}

// A small problem is soon coloured.
static void disperse(Search *search)
{
    const Instance *instance = search->instance;
    if (instance->rows <= FEW_COLORED_ROWS && instance->k <= MANY_GROUPS)
        return;
    const Budget share = budget_share(search->budget, DISPERSION_TIME);
    const double before = search->bound,
                 work =
                     fmin(DISPERSION_SHARE * search->work,
                          search->budget->effort * DISPERSION_WORK_PER_GROUP * (double)instance->k);
    size_t *rows = NEW(size_t, instance->k + 1);
    search->bound =
        disperse_rows(instance, before, search->best->objective, work, search->rng, &share, rows);
    for (size_t r = 0; search->bound > before && r <= instance->k; r++)
        make_critical(&search->critical, rows[r]);
    free(rows);
}

// The problem has no fee. Returns the bound, which it may have raised.
static double lower_diameter(const Instance *instance, double bound, Rng *rng, const Budget *budget,
                             Plan *best)
{
    Search search = {instance,
                     rng,
                     budget,
                     best,
                     default_work(instance, budget),
                     bound,
                     new_critical_rows(instance)};
    const double share = share_for_centers(instance);
    if (instance->k > MANY_GROUPS && is_uncapacitated(instance) && !is_done(&search) &&
        !budget_is_spent(budget))
        start_from_circles(instance, rng, budget, best);
    else if (share > 0 && !is_done(&search))
        search_among_centers(instance, share * search.work, rng, budget, best);
    disperse(&search);
    take_turns(&(Turns){.context = &search,
                        .first_size = FIRST_TURN,
                        .growth = TURN_GROWTH,
                        .usual_limit = TURN_LIMIT,
                        .search = search_turn,
                        .prove = coloring_turn,
                        .proves_first = has_huge_groups(instance),
                        .is_done = is_done,
                        .can_prove = can_prove},
               budget);
    critical_rows_free(&search.critical);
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
    double *bounds = traverse_farthest_first(instance, &first, best);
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
