#include "instance.h"

#include "base/memory.h"

#include <math.h>

static void *pick(const void *items, size_t size, const size_t *chosen, size_t count)
{
    char *picked = items ? allocate(count, size) : NULL;
    for (size_t c = 0; items && c < count; c++)
        memcpy(picked + c * size, (const char *)items + chosen[c] * size, size);
    return picked;
}

#define PICK(array, chosen, count) pick(array, sizeof *(array), chosen, count)

Problem problem_part(const Problem *problem, const Part *part)
{
    const Sites *sites = &problem->sites;
    Problem piece = *problem;
    piece.rows = part->row_count;
    piece.k = part->group_count;
    piece.places = distances_subset(&problem->places, part->rows, piece.rows);
    piece.weights = PICK(problem->weights, part->rows, piece.rows);
    piece.demands = PICK(problem->demands, part->rows, piece.rows);
    piece.capacities = PICK(problem->capacities, part->groups, piece.k);
    piece.group_fees = PICK(problem->group_fees, part->groups, piece.k);
    const size_t count = part->site_count;
    piece.sites =
        (Sites){count, distances_subset(&sites->places, part->sites, count),
                PICK(sites->axes, part->sites, count), PICK(sites->capacities, part->sites, count),
                PICK(sites->fees, part->sites, count)};
    return piece;
}

void problem_free(Problem *problem)
{
    distances_free(&problem->places);
    distances_free(&problem->sites.places);
    FREE_ALL(problem->weights, problem->demands, problem->capacities, problem->group_fees,
             problem->sites.axes, problem->sites.capacities, problem->sites.fees);
}

void distances_to_center(const Problem *problem, size_t center, double *distances)
{
    const Distances *places = &problem->places;
    if (problem->sites.axes) {
        COPY(distances, places->points.coordinates + problem->sites.axes[center] * problem->rows,
             problem->rows);
    } else if (problem->sites.count) {
        distances_from(&problem->sites.places, center, places, distances);
    } else {
        distances_to(places, center, places, distances);
        if (problem->objective == DIAMETER && places->matrix.is_asymmetric) {
            double *back = NEW(double, problem->rows);
            distances_from(places, center, places, back);
            for (size_t row = 0; row < problem->rows; row++)
                distances[row] = MAX(distances[row], back[row]);
            free(back);
        }
        distances[center] = 0;
    }
}

double cost_at(const Problem *problem, size_t row, double distance)
{
    if (problem->reach > 0) {
        const double share = MIN(distance / problem->reach, 10);
        return (share * share) * (share * share);
    }
    return distance >= UNREACHABLE ? problem->far : problem->weights[row] * distance;
}

void costs_at_center(const Problem *problem, size_t center, double *costs)
{
    distances_to_center(problem, center, costs);
    for (size_t row = 0; row < problem->rows; row++)
        costs[row] = cost_at(problem, row, costs[row]);
}

void distances_to_centers(const Problem *problem, size_t row, double *distances)
{
    const Sites *sites = &problem->sites;
    for (size_t s = 0; sites->axes && s < sites->count; s++)
        distances[s] = problem->places.points.coordinates[sites->axes[s] * problem->rows + row];
    if (!sites->axes)
        distances_from(&problem->places, row, sites->count ? &sites->places : &problem->places,
                       distances);
    if (!sites->count)
        distances[row] = 0;
}

int64_t total_demand(const Problem *problem)
{
    int64_t demand = 0;
    for (size_t row = 0; row < problem->rows; row++)
        demand += problem->demands[row];
    return demand;
}

bool is_unlimited(const Problem *problem)
{
    int64_t least = INT64_MAX;
    for (size_t s = 0; s < problem->sites.count; s++)
        least = MIN(least, problem->sites.capacities[s]);
    for (size_t g = 0; g < problem->k; g++)
        least = MIN(least, problem->capacities[g]);
    return least >= total_demand(problem);
}

size_t count_open(const Problem *problem, const Plan *plan)
{
    bool *is_open = NEW(bool, problem->k);
    size_t open = 0;
    for (size_t row = 0; row < problem->rows; row++) {
        open += !is_open[plan->group_of[row]];
        is_open[plan->group_of[row]] = true;
    }
    free(is_open);
    return open;
}

bool groups_are_alike(const Problem *problem)
{
    for (size_t g = 1; g < problem->k; g++)
        if (problem->capacities[g] != problem->capacities[0] ||
            group_fee(problem, g) != group_fee(problem, 0))
            return false;
    return true;
}

bool fits(const Problem *problem, const Plan *plan)
{
    int64_t *loads = NEW(int64_t, problem->k);
    bool is_within = true;
    for (size_t row = 0; row < problem->rows && is_within; row++) {
        const size_t group = plan->group_of[row];
        is_within = (loads[group] += problem->demands[row]) <=
                    capacity_of(problem, group, plan->centers[group]);
    }
    free(loads);
    return is_within;
}

Plan new_plan(const Problem *problem)
{
    const Plan plan = {NEW(size_t, problem->rows), NEW(size_t, problem->k), INFINITY};
    for (size_t g = 0; g < problem->k; g++)
        plan.centers[g] = NONE;
    return plan;
}

Plan copy_plan(const Problem *problem, const Plan *plan)
{
    return (Plan){CLONE(plan->group_of, problem->rows), CLONE(plan->centers, problem->k),
                  plan->objective};
}

void plan_free(Plan *plan)
{
    free(plan->group_of);
    free(plan->centers);
    *plan = (Plan){0};
}

bool keep_better(Plan *best, Plan *other)
{
    const bool is_better =
        other->group_of && (!best->group_of || other->objective < best->objective);
    plan_free(is_better ? best : other);
    if (is_better)
        *best = *other;
    *other = (Plan){0};
    return is_better;
}
