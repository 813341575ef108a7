#include "instance.h"

#include "base/memory.h"
#include "base/sort.h"
#include "methods/loads.h"
#include "objective.h"

#include <math.h>

static void *pick(const void *items, size_t size, const size_t *chosen, size_t count)
{
    char *picked = items ? allocate(count, size) : NULL;
    for (size_t c = 0; items && c < count; c++)
        memcpy(picked + c * size, (const char *)items + chosen[c] * size, size);
    return picked;
}

#define PICK(array, chosen, count) pick(array, sizeof *(array), chosen, count)

static double *pick_site_distances(const Instance *instance, const Part *part)
{
    if (!instance->sites.distances)
        return NULL;
    double *picked = NEW(double, part->site_count * part->row_count);
    for (size_t s = 0; s < part->site_count; s++)
        for (size_t r = 0; r < part->row_count; r++)
            picked[s * part->row_count + r] =
                instance->sites.distances[part->sites[s] * instance->rows + part->rows[r]];
    return picked;
}

Instance instance_part(const Instance *instance, const Part *part)
{
    const Sites *sites = &instance->sites;
    Instance piece = *instance;
    piece.rows = part->row_count;
    piece.k = part->group_count;
    piece.places = distances_subset(&instance->places, part->rows, piece.rows);
    piece.weights = PICK(instance->weights, part->rows, piece.rows);
    piece.demands = PICK(instance->demands, part->rows, piece.rows);
    piece.capacities = PICK(instance->capacities, part->groups, piece.k);
    piece.group_fees = PICK(instance->group_fees, part->groups, piece.k);
    const size_t count = part->site_count;
    piece.sites = (Sites){.count = count,
                          .places = distances_subset(&sites->places, part->sites, count),
                          .distances = count ? pick_site_distances(instance, part) : NULL,
                          .capacities = PICK(sites->capacities, part->sites, count),
                          .limits_groups = sites->limits_groups,
                          .fees = PICK(sites->fees, part->sites, count)};
    piece.stated_demands = piece.stated_capacities = NULL;
    return piece;
}

static double *as_stated(const int64_t *loads, size_t count)
{
    double *stated = NEW(double, count);
    for (size_t i = 0; i < count; i++)
        stated[i] = (double)loads[i];
    return stated;
}

void state_whole_loads(Instance *part)
{
    part->stated_demands = as_stated(part->demands, part->rows);
    part->stated_capacities = as_stated(part->capacities, part->k);
    part->sites.stated_capacities = as_stated(part->sites.capacities, part->sites.count);
}

Instance without_capacities(const Instance *instance)
{
    size_t *all = new_sequence(MAX(instance->rows, MAX(instance->k, instance->sites.count)));
    Instance copy = instance_part(
        instance, &(Part){all, all, all, instance->rows, instance->k, instance->sites.count});
    ASSERT(copy.demands && copy.capacities && (copy.sites.capacities || copy.sites.count == 0));
    const int64_t demand = total_demand(instance);
    for (size_t g = 0; g < copy.k; g++)
        copy.capacities[g] = demand;
    for (size_t s = 0; s < copy.sites.count; s++)
        copy.sites.capacities[s] = demand;
    state_whole_loads(&copy);
    free(all);
    return copy;
}

void count_loads(Instance *instance)
{
    Sites *sites = &instance->sites;
    LoadUnit unit;
    instance->demands = whole_demands(instance->stated_demands, instance->rows, &unit);
    instance->capacities = NEW(int64_t, instance->k);
    sites->capacities = NEW(int64_t, sites->count);
    int64_t largest = 0;
    for (size_t s = 0; s < sites->count; s++) {
        sites->capacities[s] =
            whole_capacity(sites->limits_groups ? stated_capacity(instance, 0, s) : INFINITY, unit);
        largest = MAX(largest, sites->capacities[s]);
    }
    for (size_t g = 0; g < instance->k; g++)
        instance->capacities[g] =
            sites->limits_groups ? largest : whole_capacity(instance->stated_capacities[g], unit);
}

void instance_free(Instance *instance)
{
    distances_free(&instance->places);
    distances_free(&instance->sites.places);
    FREE_ALL(instance->weights, instance->demands, instance->capacities, instance->group_fees,
             instance->stated_demands, instance->stated_capacities, instance->sites.distances,
             instance->sites.capacities, instance->sites.stated_capacities, instance->sites.fees);
}

void distances_to_center(const Instance *instance, size_t center, double *distances)
{
    const Distances *places = &instance->places;
    if (instance->sites.distances) {
        COPY(distances, instance->sites.distances + center * instance->rows, instance->rows);
    } else if (instance->sites.count) {
        distances_from(&instance->sites.places, center, places, distances);
    } else {
        distances_to(places, center, places, distances);
        if (instance->objective->center == NO_CENTER && places->matrix.is_asymmetric) {
            double *back = NEW(double, instance->rows);
            distances_from(places, center, places, back);
            for (size_t row = 0; row < instance->rows; row++)
                distances[row] = MAX(distances[row], back[row]);
            free(back);
        }
        distances[center] = 0;
    }
}

double cost_at(const Instance *instance, size_t row, double distance)
{
    const DistanceCost *cost = &instance->objective->cost;
    if (cost->power == 1)
        return distance >= UNREACHABLE ? instance->far : instance->weights[row] * distance;
    if (cost->power == 0)
        return distance >= UNREACHABLE ? instance->far : 0;
    double value = MIN(distance / cost->unit, cost->cap);
    if (value >= UNREACHABLE)
        return instance->far;
    for (unsigned power = 1; power < cost->power; power *= 2)
        value *= value;
    return instance->weights[row] * value;
}

VECTORIZED static void weigh_distances(const double *restrict weights, double far, size_t count,
                                       double *restrict values)
{
    for (size_t i = 0; i < count; i++) {
        const double cost = weights[i] * values[i];
        values[i] = values[i] >= UNREACHABLE ? far : cost;
    }
}

VECTORIZED static void weigh_fourth_powers(const Instance *instance, double *restrict values)
{
    const DistanceCost cost = instance->objective->cost;
    const double *restrict weights = instance->weights;
    for (size_t row = 0, rows = instance->rows; row < rows; row++) {
        const double value = MIN(values[row] / cost.unit, cost.cap), square = value * value;
        values[row] = weights[row] * (square * square);
    }
}

void costs_at_center(const Instance *instance, size_t center, double *costs)
{
    const DistanceCost *cost = &instance->objective->cost;
    distances_to_center(instance, center, costs);
    if (cost->power == 1)
        weigh_distances(instance->weights, instance->far, instance->rows, costs);
    else if (cost->power == 4 && cost->cap < UNREACHABLE)
        weigh_fourth_powers(instance, costs);
    else
        for (size_t row = 0; row < instance->rows; row++)
            costs[row] = cost_at(instance, row, costs[row]);
}

void distances_to_centers(const Instance *instance, size_t row, double *distances)
{
    const Sites *sites = &instance->sites;
    for (size_t s = 0; sites->distances && s < sites->count; s++)
        distances[s] = sites->distances[s * instance->rows + row];
    if (!sites->distances)
        distances_from(&instance->places, row, sites->count ? &sites->places : &instance->places,
                       distances);
    if (!sites->count)
        distances[row] = 0;
}

int64_t common_demand(const Instance *instance)
{
    for (size_t row = 1; row < instance->rows; row++)
        if (instance->demands[row] != *instance->demands)
            return 0;
    return *instance->demands;
}

int64_t total_demand(const Instance *instance)
{
    int64_t demand = 0;
    for (size_t row = 0; row < instance->rows; row++)
        demand += instance->demands[row];
    return demand;
}

double program_load_unit(const Instance *instance)
{
    int64_t largest = 0;
    for (size_t row = 0; row < instance->rows; row++)
        largest = MAX(largest, instance->demands[row]);
    return program_unit(largest);
}

bool has_only_capacity_and_reach(const Instance *instance)
{
    const Rules *rules = instance->rules;
    return !instance->sites.is_kept_open && rules->sum_count == 0 && rules->category_count == 0 &&
           !rules->needs_k_groups && !binds_single_rows(rules);
}

bool is_uncapacitated(const Instance *instance)
{
    int64_t least = INT64_MAX;
    for (size_t s = 0; s < instance->sites.count; s++)
        least = MIN(least, instance->sites.capacities[s]);
    for (size_t g = 0; g < instance->k; g++)
        least = MIN(least, instance->capacities[g]);
    return least >= total_demand(instance);
}

size_t *open_groups(const Instance *instance, const Plan *plan, size_t *count)
{
    size_t *groups = NEW(size_t, instance->k);
    for (size_t row = 0; row < instance->rows; row++)
        groups[plan->group_of[row]] = 1;
    *count = 0;
    for (size_t g = 0; g < instance->k; g++)
        if (groups[g])
            groups[(*count)++] = g;
    return groups;
}

size_t count_open(const Instance *instance, const Plan *plan)
{
    size_t count = 0;
    free(open_groups(instance, plan, &count));
    return count;
}

bool charges_fees(const Instance *instance)
{
    bool has_any = instance->fee > 0;
    for (size_t g = 0; g < instance->k; g++)
        has_any |= group_fee(instance, g) > 0;
    for (size_t s = 0; s < instance->sites.count; s++)
        has_any |= instance->sites.fees[s] > 0;
    return has_any;
}

bool groups_are_alike(const Instance *instance)
{
    for (size_t g = 1; g < instance->k; g++)
        if (instance->capacities[g] != instance->capacities[0] ||
            group_fee(instance, g) != group_fee(instance, 0))
            return false;
    return true;
}

bool fits(const Instance *instance, const Plan *plan)
{
    int64_t *loads = NEW(int64_t, instance->k);
    bool is_within = true;
    for (size_t row = 0; row < instance->rows && is_within; row++) {
        const size_t group = plan->group_of[row];
        loads[group] += instance->demands[row];
        is_within = loads[group] <= capacity_of(instance, group, plan->centers[group]);
    }
    free(loads);
    return is_within;
}

Plan new_plan(const Instance *instance)
{
    const Plan plan = {NEW(size_t, instance->rows), NEW(size_t, instance->k), INFINITY};
    for (size_t g = 0; g < instance->k; g++)
        plan.centers[g] = NONE;
    return plan;
}

Plan copy_plan(const Instance *instance, const Plan *plan)
{
    return (Plan){CLONE(plan->group_of, instance->rows), CLONE(plan->centers, instance->k),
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
