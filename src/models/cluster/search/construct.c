#include "construct.h"

#include "base/memory.h"
#include "base/sort.h"
#include "bisection.h"
#include "models/cluster/objective.h"
#include "models/cluster/value.h"

#include <math.h>

enum { ROUGH_SAMPLE = 16, LARGEST_SAMPLE = 5000, TRIED_SITES = 16, SITE_SAMPLE = 256 };

// The best for these rows of the sites that are left: among the nearest, and large enough if any
// is.
static size_t choose_site(const Instance *instance, const size_t *members, size_t count,
                          const bool *is_barred)
{
    const Sites *sites = &instance->sites;
    double *distances = NEW(double, sites->count);
    Ranked *near = NEW(Ranked, sites->count), best = {INFINITY, NONE};
    int64_t load = 0, largest = 0;
    double weight = 0;
    for (size_t m = 0; m < count; m++) {
        load += instance->demands[members[m]];
        weight += instance->weights[members[m]];
    }
    for (size_t s = 0; s < sites->count; s++)
        largest = is_barred[s] ? largest : MAX(largest, sites->capacities[s]);
    size_t sample[SITE_SAMPLE];
    const size_t sampled = MIN(count, SITE_SAMPLE);
    for (size_t s = 0; s < sampled; s++)
        sample[s] = members[s * count / sampled];
    distances_to_centers(instance, central_row(instance, sample, sampled, ROUGH_SAMPLE), distances);
    size_t found = 0;
    for (size_t s = 0; s < sites->count; s++)
        if (!is_barred[s] && sites->capacities[s] >= MIN(load, largest))
            near[found++] = (Ranked){weight * fmin(distances[s], UNREACHABLE) + sites->fees[s], s};
    select_least(near, found, TRIED_SITES);
    for (size_t n = 0; n < MIN(found, TRIED_SITES); n++) {
        const double cost = measure_group(instance, sample, sampled, near[n].index, NULL) *
                                ((double)count / (double)sampled) +
                            sites->fees[near[n].index];
        best = cost < best.key ? (Ranked){cost, near[n].index} : best;
    }
    free(distances);
    free(near);
    return best.index;
}

// From the `pool` largest sites, for the groups that have rows; there must be enough.
static void choose_sites(const Instance *instance, size_t pool, Plan *plan)
{
    const size_t sites = instance->sites.count;
    Buckets groups = buckets_of(plan->group_of, instance->rows, instance->k);
    size_t *order = largest_first(instance->sites.capacities, sites);
    bool *is_barred = NEW(bool, sites);
    for (size_t s = pool; s < sites; s++)
        is_barred[order[s]] =
            instance->sites.capacities[order[s]] < instance->sites.capacities[*order];
    for (size_t g = 0; g < instance->k; g++)
        if (bucket_size(&groups, g) > 0) {
            plan->centers[g] = choose_site(instance, bucket_members(&groups, g),
                                           bucket_size(&groups, g), is_barred);
            is_barred[plan->centers[g]] = true;
        }
    buckets_free(&groups);
    free(order);
    free(is_barred);
}

void find_medians(const Instance *instance, size_t sample, Plan *plan)
{
    Buckets groups = buckets_of(plan->group_of, instance->rows, instance->k);
    for (size_t g = 0; chooses_centers(instance) && !instance->sites.count && g < instance->k;
         g++) {
        const size_t count = bucket_size(&groups, g);
        if (count > 0 && (count <= sample || plan->centers[g] == NONE))
            plan->centers[g] = central_row(instance, bucket_members(&groups, g), count,
                                           count <= sample ? count : ROUGH_SAMPLE);
    }
    buckets_free(&groups);
    value_plan(instance, plan, NULL);
}

void center_groups(const Instance *instance, Plan *plan)
{
    find_medians(instance, LARGEST_SAMPLE, plan);
}

// Among these groups, which have all rows, and their sites if there are any.
static Packing pack_into(const Instance *instance, const size_t *groups, size_t count,
                         const Budget *budget, Plan *plan)
{
    size_t *place_of = NEW(size_t, instance->k), *places = NEW(size_t, instance->rows);
    int64_t *capacities = NEW(int64_t, count);
    for (size_t g = 0; g < count; g++) {
        place_of[groups[g]] = g;
        capacities[g] = capacity_of(instance, groups[g], plan->centers[groups[g]]);
    }
    for (size_t row = 0; row < instance->rows; row++)
        places[row] = place_of[plan->group_of[row]];
    const Packing packing =
        pack(&(Bins){instance->rows, count, instance->demands, capacities}, places, budget);
    for (size_t row = 0; row < instance->rows; row++)
        plan->group_of[row] = groups[places[row]];
    FREE_ALL(place_of, places, capacities);
    return packing;
}

static size_t most_groups(const Instance *instance)
{
    return MIN(MIN(instance->k, instance->rows), center_count(instance));
}

// With fees, fewer groups may cost less.
static size_t guess_group_count(const Instance *instance, const size_t *groups, Rng *rng,
                                size_t *group_of)
{
    double fee = instance->fee;
    for (size_t s = 0; s < instance->sites.count; s++)
        fee += instance->sites.fees[s] / (double)instance->sites.count;
    for (size_t g = 0; g < instance->k; g++)
        fee += group_fee(instance, g) / (double)instance->k;
    if (fee == 0)
        return most_groups(instance);
    Ranked best = {INFINITY, 1};
    for (size_t count = 1; count <= most_groups(instance) && fee * (double)count < best.key;
         count += count / 2 + 1) {
        const double cost =
            bisect_rows(instance, groups, count, rng, group_of) + fee * (double)count;
        best = cost < best.key ? (Ranked){cost, count} : best;
    }
    return best.index;
}

static Budget brief(const Budget *budget)
{
    return (Budget){.deadline = INFINITY, .effort = 0.01, .seed = budget->seed};
}

// More and more groups are tried, and at last all, with the largest sites.
Packing construct_plan(const Instance *instance, Rng *rng, const Budget *budget, Plan *plan)
{
    const size_t most = most_groups(instance), sites = instance->sites.count;
    size_t *largest = largest_first(instance->capacities, instance->k), *groups = NEW(size_t, most);
    *plan = new_plan(instance);
    size_t count = guess_group_count(instance, largest, rng, plan->group_of), pool = sites;
    Packing packing = UNDECIDED;
    for (bool is_last = false; packing != PACKED && !is_last;) {
        is_last = count == most && pool <= most;
        COPY(groups, largest, count);
        rng_shuffle(rng, groups, count);
        bisect_rows(instance, groups, count, rng, plan->group_of);
        if (sites)
            choose_sites(instance, pool, plan);
        const Budget allowed = is_last ? *budget : brief(budget);
        packing = pack_into(instance, groups, count, &allowed, plan);
        pool = count == most ? MIN(pool, most + (pool - MIN(pool, most)) / 3) : pool;
        count = MIN(count + count / 6 + 1, most);
    }
    ASSERT(packing != PACKED || fits(instance, plan));
    if (packing == PACKED)
        find_medians(instance, 0, plan);
    else
        plan_free(plan);
    free(largest);
    free(groups);
    return packing;
}

// Each row that has no group joins the one with the nearest middle. False if no row has one.
static bool place_strays(const Instance *instance, size_t *group_of)
{
    Buckets groups = buckets_of(group_of, instance->rows, instance->k);
    size_t *anchors = NEW(size_t, instance->k), count = 0;
    for (size_t g = 0; g < instance->k; g++)
        if (bucket_size(&groups, g) > 0)
            anchors[count++] = central_row(instance, bucket_members(&groups, g),
                                           bucket_size(&groups, g), ROUGH_SAMPLE);
    Distances middles = distances_subset(&instance->places, anchors, count);
    double *distances = NEW(double, count);
    for (size_t row = 0; count > 0 && row < instance->rows; row++) {
        if (group_of[row] < instance->k)
            continue;
        size_t nearest = 0;
        distances_from(&instance->places, row, &middles, distances);
        for (size_t a = 1; a < count; a++)
            nearest = distances[a] < distances[nearest] ? a : nearest;
        group_of[row] = group_of[anchors[nearest]];
    }
    distances_free(&middles);
    buckets_free(&groups);
    free(anchors);
    free(distances);
    return count > 0;
}

static void take_sites(const Instance *instance, const size_t *sites, Plan *plan)
{
    for (size_t row = 0; sites && row < instance->rows; row++)
        plan->centers[plan->group_of[row]] = sites[plan->group_of[row]];
    if (!sites && instance->sites.count)
        choose_sites(instance, instance->sites.count, plan);
}

static double value_as_given(const Instance *instance, const size_t *start, const size_t *sites)
{
    Instance any = *instance;
    for (size_t row = 0; row < instance->rows && !instance->group_fees; row++)
        any.k = start[row] == NONE ? any.k : MAX(any.k, start[row] + 1);
    Plan plan = new_plan(&any);
    COPY(plan.group_of, start, instance->rows);
    Buckets groups = buckets_of(start, any.rows, any.k);
    size_t used = 0;
    for (size_t g = 0; g < any.k; g++)
        used += bucket_size(&groups, g) > 0;
    const bool has_value = groups.starts[any.k] == any.rows && used <= center_count(instance);
    if (has_value) {
        take_sites(&any, sites, &plan);
        center_groups(&any, &plan);
    }
    const double objective = has_value ? plan.objective : NAN;
    buckets_free(&groups);
    plan_free(&plan);
    return objective;
}

Plan plan_from_start(const Instance *instance, const size_t *start, const size_t *sites,
                     const Budget *budget, double *objective)
{
    Plan plan = new_plan(instance);
    size_t *groups = NEW(size_t, instance->k), count = 0;
    for (size_t row = 0; row < instance->rows; row++)
        plan.group_of[row] =
            start[row] < center_count(instance) || !instance->sites.count ? start[row] : NONE;
    bool is_valid = place_strays(instance, plan.group_of);
    if (is_valid)
        take_sites(instance, sites, &plan);
    for (size_t g = 0; g < instance->k; g++)
        if (!instance->sites.count || plan.centers[g] != NONE)
            groups[count++] = g;
    const Budget allowed = brief(budget);
    is_valid = is_valid && pack_into(instance, groups, count, &allowed, &plan) == PACKED;
    if (is_valid)
        center_groups(instance, &plan);
    *objective = value_as_given(instance, start, sites);
    *objective = isnan(*objective) && is_valid ? plan.objective : *objective;
    if (!is_valid)
        plan_free(&plan);
    free(groups);
    return plan;
}
