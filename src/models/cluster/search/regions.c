#include "regions.h"

#include "base/memory.h"
#include "base/sort.h"
#include "geo/halving.h"
#include "models/cluster/objective.h"
#include "models/cluster/value.h"

enum { ANCHOR_SAMPLE = 8, SPARE_GROUPS = 2, SITES_PER_GROUP = 30 };

static void settle_group(WholePlan *whole, size_t group, const size_t *members, size_t count)
{
    const Instance *instance = whole->instance;
    IndexedGroup *indexed = &whole->groups[group];
    const size_t center = whole->plan->centers[group];
    whole->open += (size_t)(count > 0) - (indexed->count > 0);
    free(indexed->members);
    indexed->members = CLONE(members, count);
    indexed->count = count;
    indexed->version++;
    if (count > 0)
        indexed->anchor = center != NONE && !instance->sites.count
                              ? center
                              : central_row(instance, members, count, ANCHOR_SAMPLE);
    if (count > 0 && instance->sites.count)
        whole->is_site_used[center] = true;
    whole->are_anchors_stale = true;
}

WholePlan new_whole_plan(const Instance *instance, Plan *plan)
{
    WholePlan whole = {.instance = instance,
                       .plan = plan,
                       .groups = NEW(IndexedGroup, instance->k),
                       .costs = NEW(double, instance->k),
                       .is_site_used = NEW(bool, instance->sites.count)};
    Buckets groups = buckets_of(plan->group_of, instance->rows, instance->k);
    value_plan(instance, plan, whole.costs);
    for (size_t g = 0; g < instance->k; g++)
        settle_group(&whole, g, bucket_members(&groups, g), bucket_size(&groups, g));
    buckets_free(&groups);
    return whole;
}

void whole_plan_free(WholePlan *whole)
{
    for (size_t g = 0; g < whole->instance->k; g++)
        free(whole->groups[g].members);
    FREE_ALL(whole->groups, whole->costs, whole->is_site_used);
    distances_free(&whole->anchors);
}

static void update_anchors(WholePlan *whole)
{
    if (!whole->are_anchors_stale)
        return;
    size_t *rows = NEW(size_t, whole->instance->k);
    for (size_t g = 0; g < whole->instance->k; g++)
        rows[g] = whole->groups[g].anchor;
    distances_free(&whole->anchors);
    whole->anchors = distances_subset(&whole->instance->places, rows, whole->instance->k);
    whole->are_anchors_stale = false;
    free(rows);
}

size_t home_of_stray(WholePlan *whole, size_t group)
{
    const Instance *instance = whole->instance;
    const IndexedGroup *indexed = &whole->groups[group];
    Distances members = distances_subset(&instance->places, indexed->members, indexed->count);
    double *distances = NEW(double, MAX(indexed->count, instance->k));
    update_anchors(whole);
    distances_to(&instance->places, indexed->anchor, &members, distances);
    distances_from(&members, place_of_greatest(distances, indexed->count), &whole->anchors,
                   distances);
    for (size_t g = 0; g < instance->k; g++)
        group = whole->groups[g].count > 0 && distances[g] < distances[group] ? g : group;
    distances_free(&members);
    free(distances);
    return group;
}

// Adds the `count` of least key that are not taken, and takes them.
static void take_least(Ranked *items, size_t item_count, size_t count, bool *is_taken, size_t *list,
                       size_t *length)
{
    size_t free_count = 0;
    for (size_t i = 0; i < item_count; i++)
        if (!is_taken[items[i].index])
            items[free_count++] = items[i];
    count = MIN(count, free_count);
    select_least(items, free_count, count);
    for (size_t i = 0; i < count; i++) {
        is_taken[items[i].index] = true;
        list[(*length)++] = items[i].index;
    }
}

// Some noise lets one seed have many regions.
static void choose_groups(WholePlan *whole, const size_t *seeds, size_t seed_count, size_t count,
                          Rng *rng, Part *part)
{
    const size_t k = whole->instance->k;
    double *distances = NEW(double, k);
    Ranked *near = NEW(Ranked, k);
    bool *is_taken = NEW(bool, k);
    update_anchors(whole);
    for (size_t s = 0; s <= seed_count; s++) {
        size_t found = 0;
        if (s < seed_count)
            mean_distances_from(&whole->anchors, seeds[s], &whole->anchors, distances);
        for (size_t g = 0; g < k; g++)
            if (s == seed_count && whole->groups[g].count == 0)
                near[found++] = (Ranked){rng_unit(rng), g};
            else if (s < seed_count && whole->groups[g].count > 0)
                near[found++] =
                    (Ranked){g == seeds[s] ? -1 : (distances[g] + 1e-300) * (3 + rng_unit(rng)), g};
        take_least(near, found, s < seed_count ? count : SPARE_GROUPS + count / 8, is_taken,
                   part->groups, &part->group_count);
    }
    FREE_ALL(distances, near, is_taken);
}

// The groups' own sites come first, in their order.
static void choose_sites(const WholePlan *whole, Part *part)
{
    const size_t sites = whole->instance->sites.count;
    double *distances = NEW(double, sites);
    Ranked *near = NEW(Ranked, sites);
    bool *is_taken = CLONE(whole->is_site_used, sites);
    part->sites = NEW(size_t, part->group_count * (SITES_PER_GROUP + 1));
    for (size_t g = 0; g < part->group_count; g++)
        if (whole->groups[part->groups[g]].count > 0)
            part->sites[part->site_count++] = whole->plan->centers[part->groups[g]];
    for (size_t g = 0; g < part->group_count && whole->groups[part->groups[g]].count > 0; g++) {
        const IndexedGroup *group = &whole->groups[part->groups[g]];
        distances_to_centers(whole->instance, group->members[group->version % group->count],
                             distances);
        for (size_t s = 0; s < sites; s++)
            near[s] = (Ranked){distances[s], s};
        take_least(near, sites, SITES_PER_GROUP, is_taken, part->sites, &part->site_count);
    }
    FREE_ALL(distances, near, is_taken);
}

Region cut_region(WholePlan *whole, const size_t *seeds, size_t seed_count, size_t count, Rng *rng)
{
    const Instance *instance = whole->instance;
    Region region = {.part.groups = NEW(size_t, (seed_count + 1) * count + SPARE_GROUPS)};
    Part *part = &region.part;
    choose_groups(whole, seeds, seed_count, count, rng, part);
    if (instance->sites.count)
        choose_sites(whole, part);
    for (size_t g = 0; g < part->group_count; g++)
        part->row_count += whole->groups[part->groups[g]].count;
    part->rows = NEW(size_t, part->row_count);
    region.versions = NEW(size_t, part->group_count);
    region.costs = NEW(double, part->group_count);
    region.plan = new_plan(&(Instance){.rows = part->row_count, .k = part->group_count});
    region.plan.objective = 0;
    for (size_t g = 0, row = 0; g < part->group_count; g++) {
        IndexedGroup *group = &whole->groups[part->groups[g]];
        region.costs[g] = whole->costs[part->groups[g]];
        region.plan.objective =
            aggregate(instance->objective, region.plan.objective, region.costs[g]);
        region.versions[g] = group->version;
        group->users++;
        for (size_t m = 0; m < group->count; m++, row++) {
            part->rows[row] = group->members[m];
            region.plan.group_of[row] = g;
            if (instance->sites.count || group->members[m] == whole->plan->centers[part->groups[g]])
                region.plan.centers[g] = instance->sites.count ? g : row;
        }
    }
    region.instance = instance_part(instance, part);
    return region;
}

static size_t center_in_whole(const Region *region, size_t group)
{
    const size_t center = region->plan.centers[group];
    return center == NONE            ? NONE
           : region->part.site_count ? region->part.sites[center]
                                     : region->part.rows[center];
}

bool is_current(const WholePlan *whole, const Region *region)
{
    const Part *part = &region->part;
    for (size_t g = 0; g < part->group_count; g++) {
        const size_t site = part->site_count ? center_in_whole(region, g) : NONE;
        bool is_free = site == NONE || !whole->is_site_used[site];
        for (size_t other = 0; other < part->group_count && !is_free; other++)
            is_free = whole->plan->centers[part->groups[other]] == site;
        if (!is_free || whole->groups[part->groups[g]].version != region->versions[g])
            return false;
    }
    return true;
}

// A group that is as it was keeps its version, and so does not spoil other regions.
void paste_region(WholePlan *whole, const Region *region)
{
    const Part *part = &region->part;
    Plan *plan = whole->plan;
    Buckets groups = buckets_of(region->plan.group_of, part->row_count, part->group_count);
    for (size_t g = 0; part->site_count && g < part->group_count; g++)
        if (plan->centers[part->groups[g]] != NONE &&
            plan->centers[part->groups[g]] != center_in_whole(region, g))
            whole->is_site_used[plan->centers[part->groups[g]]] = false;
    for (size_t g = 0; g < part->group_count; g++) {
        const size_t group = part->groups[g], count = bucket_size(&groups, g);
        size_t *members = groups.members + groups.starts[g];
        bool is_same = count == whole->groups[group].count &&
                       plan->centers[group] == center_in_whole(region, g);
        for (size_t m = 0; m < count; m++) {
            members[m] = part->rows[members[m]];
            is_same = is_same && plan->group_of[members[m]] == group;
            plan->group_of[members[m]] = group;
        }
        plan->centers[group] = center_in_whole(region, g);
        whole->costs[group] = region->costs[g];
        if (!is_same)
            settle_group(whole, group, members, count);
    }
    plan->objective = 0;
    for (size_t g = 0; g < whole->instance->k; g++)
        plan->objective = aggregate(whole->instance->objective, plan->objective, whole->costs[g]);
    buckets_free(&groups);
}

void drop_region(WholePlan *whole, Region *region)
{
    for (size_t g = 0; g < region->part.group_count; g++)
        whole->groups[region->part.groups[g]].users--;
    FREE_ALL(region->part.rows, region->part.groups, region->part.sites, region->versions,
             region->costs);
    instance_free(&region->instance);
    plan_free(&region->plan);
}
