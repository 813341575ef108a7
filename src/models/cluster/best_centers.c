#include "best_centers.h"

#include "base/memory.h"
#include "base/sort.h"
#include "methods/hungarian.h"
#include "objective.h"
#include "value.h"

// For each of these groups, its cost at each of these sites; a broken rule outweighs all costs.
static double *site_costs(const Instance *instance, const Buckets *members, const Part *part)
{
    const size_t cells = part->group_count * part->site_count;
    double *costs = NEW(double, cells), *distances = NEW(double, instance->rows), dearest = 0;
    const double reach =
        instance->rules ? instance->rules->max_distance * (1 + DISTANCE_ROUNDING) : INFINITY;
    uint8_t *broken = NEW(uint8_t, cells);
    for (size_t s = 0; s < part->site_count; s++) {
        distances_to_center(instance, part->sites[s], distances);
        for (size_t g = 0, cell = s; g < part->group_count; g++, cell += part->site_count) {
            const size_t group = part->groups[g];
            int64_t load = 0;
            bool is_out_of_reach = false;
            costs[cell] =
                instance->objective->aggregate == SUM ? instance->sites.fees[part->sites[s]] : 0;
            for (const size_t *row = bucket_members(members, group);
                 row < bucket_members(members, group + 1); row++) {
                load += instance->demands[*row];
                is_out_of_reach =
                    is_out_of_reach || isinf(distances[*row]) || distances[*row] > reach;
                costs[cell] = aggregate(
                    instance->objective, costs[cell],
                    isinf(distances[*row]) ? 0 : cost_at(instance, *row, distances[*row]));
            }
            broken[cell] =
                (uint8_t)(is_out_of_reach + (load > capacity_of(instance, group, part->sites[s])));
            dearest = MAX(dearest, costs[cell]);
        }
    }
    for (size_t cell = 0; cell < cells; cell++)
        costs[cell] += broken[cell] * (dearest > 0 ? 2 * dearest * (double)part->group_count : 1);
    FREE_ALL(distances, broken);
    return costs;
}

static double greatest_matched(const double *costs, const size_t *matched, const Part *part)
{
    double greatest = 0;
    for (size_t g = 0; g < part->group_count; g++)
        greatest = MAX(greatest, costs[g * part->site_count + matched[g]]);
    return greatest;
}

// A bottleneck matching: it does without the dearest cells for as long as it can.
static void lower_greatest(const double *costs, const Part *part, size_t *matched)
{
    const size_t cells = part->group_count * part->site_count;
    double *priced = NEW(double, cells);
    for (bool has_fallen = true; has_fallen;) {
        const double greatest = greatest_matched(costs, matched, part);
        for (size_t cell = 0; cell < cells; cell++)
            priced[cell] =
                costs[cell] < greatest ? costs[cell] : 2 * greatest * (double)part->group_count;
        size_t *other = cheapest_matching(priced, part->group_count, part->site_count);
        has_fallen = greatest_matched(costs, other, part) < greatest;
        if (has_fallen)
            COPY(matched, other, part->group_count);
        free(other);
    }
    free(priced);
}

static void match_sites(const Instance *instance, const Buckets *members, Plan *plan)
{
    Part part = {.groups = NEW(size_t, instance->k), .sites = NEW(size_t, instance->sites.count)};
    bool *is_taken = NEW(bool, instance->sites.count);
    for (size_t g = 0; g < instance->k; g++)
        if (plan->centers[g] != NONE)
            is_taken[plan->centers[g]] = true;
    for (size_t s = 0; s < instance->sites.count; s++)
        if (!is_taken[s])
            part.sites[part.site_count++] = s;
    for (size_t g = 0; g < instance->k && part.group_count < part.site_count; g++)
        if (plan->centers[g] == NONE && bucket_size(members, g) > 0)
            part.groups[part.group_count++] = g;
    double *costs = part.group_count ? site_costs(instance, members, &part) : NULL;
    size_t *matched = cheapest_matching(costs, part.group_count, part.site_count);
    if (costs && instance->objective->aggregate == MAXIMUM)
        lower_greatest(costs, &part, matched);
    for (size_t g = 0; g < part.group_count; g++)
        plan->centers[part.groups[g]] = part.sites[matched[g]];
    FREE_ALL(part.groups, part.sites, is_taken, costs, matched);
}

void complete_centers(const Instance *instance, size_t sample, Plan *plan)
{
    Buckets members = buckets_of(plan->group_of, instance->rows, instance->k);
    if (instance->sites.count)
        match_sites(instance, &members, plan);
    for (size_t g = 0; !instance->sites.count && g < instance->k; g++)
        if (plan->centers[g] == NONE && bucket_size(&members, g) > 0)
            plan->centers[g] = central_row(instance, bucket_members(&members, g),
                                           bucket_size(&members, g), sample);
    buckets_free(&members);
}
