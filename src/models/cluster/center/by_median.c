#include "by_median.h"

#include "base/memory.h"
#include "base/sort.h"
#include "models/cluster/objective.h"
#include "models/cluster/solve.h"
#include "models/cluster/value.h"
#include "parameters.h"

bool suits_medians(const Instance *instance)
{
    return !is_uncapacitated(instance) &&
           instance->rows * center_count(instance) <= MOST_MEDIAN_PAIRS;
}

// `distances` has one centre's after the other.
static Clustering solve_at(const Instance *instance, const double *distances, double radius,
                           const Plan *start, const Budget *budget)
{
    const size_t rows = instance->rows, centers = center_count(instance),
                 sites = instance->sites.count;
    double *costs = NEW(double, rows *centers);
    for (size_t c = 0; c < centers; c++)
        for (size_t row = 0; row < rows; row++)
            costs[sites ? c * rows + row : row * rows + c] = distances[c * rows + row] > radius;
    Instance median = *instance;
    median.objective = &MEDIAN_OBJECTIVE;
    median.stated_k = median.k;
    median.fee = 0;
    median.far = INFINITY;
    median.is_integral = true;
    median.may_leave_out = false;
    median.sites.fees = NEW(double, sites);
    median.sites.is_kept_open = NULL;
    if (sites)
        median.sites.distances = costs;
    else
        median.places = (Distances){.count = rows, .matrix = matrix_of(costs, rows)};
    const Clustering found = solve_clustering(
        &median, start->group_of ? &(Start){start->group_of, sites ? start->centers : NULL} : NULL,
        budget);
    if (!sites)
        distances_free(&median.places);
    FREE_ALL(sites ? costs : NULL, median.sites.fees);
    return found;
}

// The finite distances from the bound on, in order, and each once.
static Ranked *list_radii(const double *distances, size_t pairs, double bound, size_t *count)
{
    Ranked *radii = NEW(Ranked, pairs);
    size_t all = 0;
    for (size_t p = 0; p < pairs; p++)
        if (distances[p] >= bound && distances[p] < UNREACHABLE)
            radii[all++] = (Ranked){distances[p], p};
    sort_ranked(radii, all);
    for (size_t r = 0; r < all; r++)
        if (r == 0 || radii[r].key > radii[*count - 1].key)
            radii[(*count)++] = radii[r];
    return radii;
}

static double radius_of(const Instance *instance, const double *distances, const Plan *plan)
{
    double radius = 0;
    for (size_t row = 0; row < instance->rows; row++)
        radius = MAX(radius, distances[plan->centers[plan->group_of[row]] * instance->rows + row]);
    return radius;
}

static bool has_room_for_each(const Instance *instance)
{
    int64_t room = 0, site_room = instance->sites.count ? 0 : INT64_MAX, heaviest = 0;
    for (size_t g = 0; g < instance->k; g++)
        room = MAX(room, instance->capacities[g]);
    for (size_t site = 0; site < instance->sites.count; site++)
        site_room = MAX(site_room, instance->sites.capacities[site]);
    for (size_t row = 0; row < instance->rows; row++)
        heaviest = MAX(heaviest, instance->demands[row]);
    return heaviest <= MIN(room, site_room);
}

// A bisection. Only a proof raises the bound, but any failure raises the low end. With time left it
// begins anew, and tries harder.
double search_by_medians(const Instance *instance, double bound, const Budget *budget, Plan *best)
{
    const size_t rows = instance->rows, centers = center_count(instance);
    double *distances = NEW(double, rows *centers);
    for (size_t c = 0; c < centers; c++)
        distances_to_center(instance, c, distances + c * rows);
    size_t count = 0, proven = 0;
    Ranked *radii = list_radii(distances, rows * centers, bound, &count);
    Plan fitting = {0};
    Budget trial = *budget;
    trial.effort *= MEDIAN_EFFORT;
    trial.progress = NULL;
    trial.is_exact = false;
    size_t high = has_room_for_each(instance) ? count : 0;
    for (size_t low = 0; low < high && !budget_is_spent(budget); trial.seed++) {
        // Most pairs are far longer than any good radius.
        const size_t middle = fitting.group_of ? low + (high - low) / 2 : MIN(high / 8, high - 1);
        trial.deadline = budget_share(budget, MEDIAN_TIME_SHARE).deadline;
        Clustering found = solve_at(instance, distances, radii[middle].key, &fitting, &trial);
        if (!found.plan.group_of)
            break;
        if (found.plan.objective > 0)
            low = middle + 1;
        if (found.plan.objective > 0 && (found.bound.is_exhausted || found.bound.value > 0.5))
            proven = MAX(proven, low);
        found.plan.objective = radius_of(instance, distances, &found.plan);
        keep_better(&fitting, &found.plan);
        while (high > 0 && radii[high - 1].key >= fitting.objective)
            high--;
        low = low >= high && budget_is_timed(budget) ? MAX(proven, high - MIN(high, 1)) : low;
    }
    if (fitting.group_of) {
        plan_free(best);
        *best = fitting;
        value_plan(instance, best, NULL);
    }
    bound = proven > 0 ? radii[MIN(proven, count - 1)].key : bound;
    FREE_ALL(distances, radii);
    return bound;
}
