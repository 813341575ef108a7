#include "regions.h"

#include "base/memory.h"
#include "geo/halving.h"
#include "models/cluster/value.h"

#include <math.h>

enum { ANCHOR_SAMPLE = 8, SPARE_GROUPS = 2, SITES_PER_GROUP = 30 };

static void settle_group(Atlas *atlas, size_t group, const size_t *members, size_t count)
{
    const Problem *problem = atlas->problem;
    Territory *territory = &atlas->groups[group];
    const size_t center = atlas->plan->centers[group];
    atlas->open += (size_t)(count > 0) - (territory->count > 0);
    free(territory->members);
    territory->members = CLONE(members, count);
    territory->count = count;
    territory->version++;
    if (count > 0)
        territory->anchor = center != NONE && !problem->sites.count
                                ? center
                                : central_row(problem, members, count, ANCHOR_SAMPLE);
    if (count > 0 && problem->sites.count)
        atlas->is_site_used[center] = true;
    atlas->are_anchors_stale = true;
}

Atlas new_atlas(const Problem *problem, Plan *plan)
{
    Atlas atlas = {.problem = problem,
                   .plan = plan,
                   .groups = NEW(Territory, problem->k),
                   .costs = NEW(double, problem->k),
                   .is_site_used = NEW(bool, problem->sites.count)};
    Buckets groups = buckets_of(plan->group_of, problem->rows, problem->k);
    value_plan(problem, plan, atlas.costs);
    for (size_t g = 0; g < problem->k; g++)
        settle_group(&atlas, g, bucket_members(&groups, g), bucket_size(&groups, g));
    buckets_free(&groups);
    return atlas;
}

void atlas_free(Atlas *atlas)
{
    for (size_t g = 0; g < atlas->problem->k; g++)
        free(atlas->groups[g].members);
    FREE_ALL(atlas->groups, atlas->costs, atlas->is_site_used);
    distances_free(&atlas->anchors);
}

static void update_anchors(Atlas *atlas)
{
    if (!atlas->are_anchors_stale)
        return;
    size_t *rows = NEW(size_t, atlas->problem->k);
    for (size_t g = 0; g < atlas->problem->k; g++)
        rows[g] = atlas->groups[g].anchor;
    distances_free(&atlas->anchors);
    atlas->anchors = distances_subset(&atlas->problem->places, rows, atlas->problem->k);
    atlas->are_anchors_stale = false;
    free(rows);
}

size_t home_of_stray(Atlas *atlas, size_t group)
{
    const Problem *problem = atlas->problem;
    const Territory *territory = &atlas->groups[group];
    Distances members = distances_subset(&problem->places, territory->members, territory->count);
    double *distances = NEW(double, MAX(territory->count, problem->k));
    update_anchors(atlas);
    distances_to(&problem->places, territory->anchor, &members, distances);
    distances_from(&members, place_of_greatest(distances, territory->count), &atlas->anchors,
                   distances);
    for (size_t g = 0; g < problem->k; g++)
        group = atlas->groups[g].count > 0 && distances[g] < distances[group] ? g : group;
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
static void choose_groups(Atlas *atlas, const size_t *seeds, size_t seed_count, size_t count,
                          Rng *rng, Part *part)
{
    const size_t k = atlas->problem->k;
    double *distances = NEW(double, k);
    Ranked *near = NEW(Ranked, k);
    bool *is_taken = NEW(bool, k);
    update_anchors(atlas);
    for (size_t s = 0; s <= seed_count; s++) {
        size_t found = 0;
        if (s < seed_count)
            mean_distances_from(&atlas->anchors, seeds[s], &atlas->anchors, distances);
        for (size_t g = 0; g < k; g++)
            if (s == seed_count && atlas->groups[g].count == 0)
                near[found++] = (Ranked){rng_unit(rng), g};
            else if (s < seed_count && atlas->groups[g].count > 0)
                near[found++] =
                    (Ranked){g == seeds[s] ? -1 : (distances[g] + 1e-300) * (3 + rng_unit(rng)), g};
        take_least(near, found, s < seed_count ? count : SPARE_GROUPS + count / 8, is_taken,
                   part->groups, &part->group_count);
    }
    FREE_ALL(distances, near, is_taken);
}

// The groups' own sites come first, in their order.
static void choose_sites(const Atlas *atlas, Part *part)
{
    const size_t sites = atlas->problem->sites.count;
    double *distances = NEW(double, sites);
    Ranked *near = NEW(Ranked, sites);
    bool *is_taken = CLONE(atlas->is_site_used, sites);
    part->sites = NEW(size_t, part->group_count * (SITES_PER_GROUP + 1));
    for (size_t g = 0; g < part->group_count; g++)
        if (atlas->groups[part->groups[g]].count > 0)
            part->sites[part->site_count++] = atlas->plan->centers[part->groups[g]];
    for (size_t g = 0; g < part->group_count && atlas->groups[part->groups[g]].count > 0; g++) {
        const Territory *group = &atlas->groups[part->groups[g]];
        distances_to_centers(atlas->problem, group->members[group->version % group->count],
                             distances);
        for (size_t s = 0; s < sites; s++)
            near[s] = (Ranked){distances[s], s};
        take_least(near, sites, SITES_PER_GROUP, is_taken, part->sites, &part->site_count);
    }
    FREE_ALL(distances, near, is_taken);
}

Region cut_region(Atlas *atlas, const size_t *seeds, size_t seed_count, size_t count, Rng *rng)
{
    const Problem *problem = atlas->problem;
    Region region = {.part.groups = NEW(size_t, (seed_count + 1) * count + SPARE_GROUPS)};
    Part *part = &region.part;
    choose_groups(atlas, seeds, seed_count, count, rng, part);
    if (problem->sites.count)
        choose_sites(atlas, part);
    for (size_t g = 0; g < part->group_count; g++)
        part->row_count += atlas->groups[part->groups[g]].count;
    part->rows = NEW(size_t, part->row_count);
    region.versions = NEW(size_t, part->group_count);
    region.costs = NEW(double, part->group_count);
    region.plan = new_plan(&(Problem){.rows = part->row_count, .k = part->group_count});
    region.plan.objective = 0;
    for (size_t g = 0, row = 0; g < part->group_count; g++) {
        Territory *group = &atlas->groups[part->groups[g]];
        const double cost = region.costs[g] = atlas->costs[part->groups[g]];
        region.plan.objective = problem->objective == DIAMETER ? MAX(region.plan.objective, cost)
                                                               : region.plan.objective + cost;
        region.versions[g] = group->version;
        group->users++;
        for (size_t m = 0; m < group->count; m++, row++) {
            part->rows[row] = group->members[m];
            region.plan.group_of[row] = g;
            if (problem->sites.count || group->members[m] == atlas->plan->centers[part->groups[g]])
                region.plan.centers[g] = problem->sites.count ? g : row;
        }
    }
    region.problem = problem_part(problem, part);
    return region;
}

static size_t center_in_whole(const Region *region, size_t group)
{
    const size_t center = region->plan.centers[group];
    return center == NONE            ? NONE
           : region->part.site_count ? region->part.sites[center]
                                     : region->part.rows[center];
}

bool is_current(const Atlas *atlas, const Region *region)
{
    const Part *part = &region->part;
    for (size_t g = 0; g < part->group_count; g++) {
        const size_t site = part->site_count ? center_in_whole(region, g) : NONE;
        bool is_free = site == NONE || !atlas->is_site_used[site];
        for (size_t other = 0; other < part->group_count && !is_free; other++)
            is_free = atlas->plan->centers[part->groups[other]] == site;
        if (!is_free || atlas->groups[part->groups[g]].version != region->versions[g])
            return false;
    }
    return true;
}

// A group that is as it was keeps its version, and so does not spoil other regions.
void paste_region(Atlas *atlas, const Region *region)
{
    const Part *part = &region->part;
    Plan *plan = atlas->plan;
    Buckets groups = buckets_of(region->plan.group_of, part->row_count, part->group_count);
    for (size_t g = 0; part->site_count && g < part->group_count; g++)
        if (plan->centers[part->groups[g]] != NONE &&
            plan->centers[part->groups[g]] != center_in_whole(region, g))
            atlas->is_site_used[plan->centers[part->groups[g]]] = false;
    for (size_t g = 0; g < part->group_count; g++) {
        const size_t group = part->groups[g], count = bucket_size(&groups, g);
        size_t *members = groups.members + groups.starts[g];
        bool is_same = count == atlas->groups[group].count &&
                       plan->centers[group] == center_in_whole(region, g);
        for (size_t m = 0; m < count; m++) {
            members[m] = part->rows[members[m]];
            is_same = is_same && plan->group_of[members[m]] == group;
            plan->group_of[members[m]] = group;
        }
        plan->centers[group] = center_in_whole(region, g);
        atlas->costs[group] = region->costs[g];
        if (!is_same)
            settle_group(atlas, group, members, count);
    }
    plan->objective = 0;
    for (size_t g = 0; g < atlas->problem->k; g++)
        plan->objective = atlas->problem->objective == DIAMETER
                              ? MAX(plan->objective, atlas->costs[g])
                              : plan->objective + atlas->costs[g];
    buckets_free(&groups);
}

void drop_region(Atlas *atlas, Region *region)
{
    for (size_t g = 0; g < region->part.group_count; g++)
        atlas->groups[region->part.groups[g]].users--;
    FREE_ALL(region->part.rows, region->part.groups, region->part.sites, region->versions,
             region->costs);
    problem_free(&region->problem);
    plan_free(&region->plan);
}
