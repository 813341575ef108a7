#include "indexed_plan.h"

#include "base/memory.h"

// A region has so many empty groups, and for each of its groups so many free sites, and blocks that
// stay out for each that is placed.
enum { SPARE_GROUPS = 2, SITES_PER_GROUP = 12, OUTS_PER_BLOCK = 2, LEAST_OUTS = 100 };

static void count_members(IndexedPlan *indexed)
{
    const RuledProblem *problem = indexed->problem;
    CLEAR(indexed->counts, problem->k);
    for (size_t b = 0; b < problem->block_count; b++) {
        const size_t g = indexed->plan->group_of[b];
        // One with linked rows may be far from the rest.
        if (g != NONE && (indexed->counts[g]++ == 0 || bucket_size(&problem->rows, b) == 1))
            indexed->anchors[g] = first_row_of(problem, b);
    }
    for (size_t g = 0; g < problem->k && problem->model->centers_are_rows; g++)
        indexed->anchors[g] = indexed->counts[g] ? indexed->plan->centers[g] : 0;
}

IndexedPlan index_plan(const RuledProblem *problem, RuledPlan *plan)
{
    const size_t k = problem->k;
    IndexedPlan indexed = {
        problem,        plan,           NEW(GroupScore, k), outside_of(problem, plan->group_of),
        NEW(size_t, k), NEW(size_t, k), NEW(size_t, k),     NEW(size_t, k)};
    name_and_score(problem, plan, indexed.scores);
    count_members(&indexed);
    return indexed;
}

void indexed_plan_free(IndexedPlan *indexed)
{
    FREE_ALL(indexed->scores, indexed->outside.placed, indexed->counts, indexed->anchors,
             indexed->versions, indexed->users);
}

// The distances from a row to others; or where nearness means nothing, the same for all.
static double *distances_among(const RuledProblem *problem, size_t row, const size_t *rows,
                               size_t count)
{
    double *distances = NEW(double, count);
    if (!problem->model->places || count == 0)
        return distances;
    Distances others = distances_subset(problem->model->places, rows, count);
    mean_distances_from(problem->model->places, row, &others, distances);
    distances_free(&others);
    return distances;
}

// Some noise lets one seed have many regions.
static void take_near_groups(const IndexedPlan *indexed, size_t seed, size_t count, Rng *rng,
                             size_t *place_of, RuledRegion *region)
{
    const size_t k = indexed->problem->k;
    double *distances =
        distances_among(indexed->problem, indexed->anchors[seed], indexed->anchors, k);
    Ranked *near = NEW(Ranked, k), *empty = NEW(Ranked, k);
    size_t near_count = 0, empty_count = 0;
    for (size_t g = 0; g < k; g++)
        if (place_of[g] == NONE && (indexed->counts[g] > 0 || g == seed))
            near[near_count++] =
                (Ranked){g == seed ? -INFINITY : (distances[g] + 1e-300) * (3 + rng_unit(rng)), g};
        else if (place_of[g] == NONE)
            empty[empty_count++] = (Ranked){rng_unit(rng), g};
    select_least(near, near_count, count);
    select_least(empty, empty_count, SPARE_GROUPS);
    near_count = MIN(near_count, count);
    for (size_t n = 0; n < near_count + MIN(empty_count, SPARE_GROUPS); n++) {
        const size_t g = n < near_count ? near[n].index : empty[n - near_count].index;
        place_of[g] = region->group_count;
        region->groups[region->group_count++] = g;
    }
    FREE_ALL(distances, near, empty);
}

static void take_blocks(const IndexedPlan *indexed, size_t seed, const size_t *place_of, Rng *rng,
                        RuledRegion *region)
{
    const RuledProblem *problem = indexed->problem;
    size_t *blocks = reallocate(NULL, problem->block_count, sizeof *blocks),
           *outs = reallocate(NULL, problem->block_count, sizeof *outs), count = 0, out_count = 0;
    for (size_t b = 0; b < problem->block_count; b++) {
        const size_t g = indexed->plan->group_of[b];
        if (g == NONE && !region->is_whole)
            outs[out_count++] = first_row_of(problem, b);
        else if (g == NONE || place_of[g] != NONE)
            blocks[count++] = b;
    }
    double *distances = distances_among(problem, indexed->anchors[seed], outs, out_count);
    Ranked *near = NEW(Ranked, out_count);
    for (size_t o = 0; o < out_count; o++)
        near[o] =
            (Ranked){(distances[o] + 1e-300) * (1 + rng_unit(rng)), problem->block_of[outs[o]]};
    // As many as their share of all, or more.
    const size_t wanted =
        MIN(out_count, LEAST_OUTS + OUTS_PER_BLOCK * out_count * region->group_count / problem->k);
    select_least(near, out_count, wanted);
    for (size_t o = 0; o < wanted; o++)
        blocks[count++] = near[o].index;
    region->blocks = CLONE(blocks, count);
    region->block_count = count;
    region->group_of = NEW(size_t, count);
    for (size_t b = 0; b < count; b++)
        region->group_of[b] = indexed->plan->group_of[blocks[b]] == NONE
                                  ? NONE
                                  : place_of[indexed->plan->group_of[blocks[b]]];
    FREE_ALL(blocks, outs, distances, near);
}

static bool *open_sites(const IndexedPlan *indexed)
{
    bool *is_open = NEW(bool, indexed->problem->model->centers);
    for (size_t g = 0; g < indexed->problem->k; g++)
        if (indexed->plan->centers[g] != NONE)
            is_open[indexed->plan->centers[g]] = true;
    return is_open;
}

// Its own, and the free ones that are near some of its blocks.
static void take_sites(const IndexedPlan *indexed, Rng *rng, RuledRegion *region)
{
    const RuledModel *model = indexed->problem->model;
    bool *is_taken = open_sites(indexed);
    double *distances = NEW(double, model->centers);
    Ranked *near = NEW(Ranked, model->centers);
    region->sites = NEW(size_t, region->group_count * (SITES_PER_GROUP + 1));
    for (size_t g = 0; g < region->group_count; g++) {
        size_t count = 0;
        model->distances_to_sites(
            indexed->problem,
            first_row_of(indexed->problem, region->blocks[rng_below(rng, region->block_count)]),
            distances);
        for (size_t site = 0; site < model->centers; site++)
            if (!is_taken[site])
                near[count++] = (Ranked){distances[site], site};
        select_least(near, count, SITES_PER_GROUP);
        for (size_t n = 0; n < MIN(count, SITES_PER_GROUP); n++) {
            is_taken[near[n].index] = true;
            region->sites[region->site_count++] = near[n].index;
        }
        if (region->centers[g] != NONE)
            region->sites[region->site_count++] = region->centers[g];
    }
    FREE_ALL(is_taken, distances, near);
}

Cutting cut_around(IndexedPlan *indexed, size_t seed, size_t second, size_t count, Rng *rng)
{
    const RuledProblem *problem = indexed->problem;
    const bool is_whole = count >= problem->k;
    size_t *place_of = is_whole ? new_sequence(problem->k) : new_nones(problem->k);
    Cutting cutting = {
        .region = {.groups = new_sequence(problem->k),
                   .group_count = is_whole ? problem->k : 0,
                   .placed = CLONE(indexed->outside.placed, problem->resource_count),
                   .spare_moves = problem->rules->most_moves -
                                  count_moves(problem, indexed->scores, &indexed->outside),
                   .spare_out = problem->rules->out_share - indexed->outside.worth,
                   .is_whole = is_whole}};
    RuledRegion *region = &cutting.region;
    if (!is_whole)
        take_near_groups(indexed, seed, second == NONE ? count : (count + 1) / 2, rng, place_of,
                         region);
    if (!is_whole && second != NONE)
        take_near_groups(indexed, second, (count + 1) / 2, rng, place_of, region);
    take_blocks(indexed, seed, place_of, rng, region);
    region->centers = NEW(size_t, region->group_count);
    region->names = NEW(size_t, region->group_count);
    cutting.versions = NEW(size_t, region->group_count);
    for (size_t g = 0; g < region->group_count; g++) {
        region->centers[g] = indexed->plan->centers[region->groups[g]];
        region->names[g] = indexed->plan->names[region->groups[g]];
        cutting.versions[g] = indexed->versions[region->groups[g]];
        indexed->users[region->groups[g]]++;
    }
    if (has_sites(problem->model))
        take_sites(indexed, rng, region);
    free(place_of);
    return cutting;
}

void score_cutting(const RuledProblem *problem, Cutting *cutting)
{
    const RuledRegion *region = &cutting->region;
    Buckets members = buckets_of(region->group_of, region->block_count, region->group_count);
    cutting->scores = NEW(GroupScore, region->group_count);
    for (size_t m = 0; m < members.starts[region->group_count]; m++)
        members.members[m] = region->blocks[members.members[m]];
    for (size_t g = 0; g < region->group_count; g++)
        cutting->scores[g] =
            score_group(problem,
                        &(BlockGroup){region->groups[g], region->centers[g], region->names[g],
                                      bucket_members(&members, g), bucket_size(&members, g)},
                        region->placed);
    buckets_free(&members);
}

// Whether its groups are as they were, and no other has taken its sites or its blocks that stayed
// out.
static bool is_current(const IndexedPlan *indexed, const Cutting *cutting)
{
    const RuledRegion *region = &cutting->region;
    const bool has_any_sites = has_sites(indexed->problem->model);
    bool *is_own = NEW(bool, indexed->problem->k),
         *is_open = has_any_sites ? open_sites(indexed) : NULL, is_so = true;
    for (size_t g = 0; g < region->group_count; g++) {
        const size_t group = region->groups[g], site = indexed->plan->centers[group];
        is_so = is_so && indexed->versions[group] == cutting->versions[g];
        is_own[group] = true;
        if (is_open && site != NONE)
            is_open[site] = false;
    }
    for (size_t g = 0; is_open && g < region->group_count; g++)
        is_so = is_so && (region->centers[g] == NONE || !is_open[region->centers[g]]);
    for (size_t b = 0; b < region->block_count; b++) {
        const size_t group = indexed->plan->group_of[region->blocks[b]];
        is_so = is_so && (group == NONE || is_own[group]);
    }
    FREE_ALL(is_own, is_open);
    return is_so;
}

static void update_overruns(const RuledProblem *problem, const RuledPlan *plan,
                            const double *placed, GroupScore *scores)
{
    Buckets members = buckets_of(plan->group_of, problem->block_count, problem->k);
    for (size_t g = 0; g < problem->k; g++) {
        const BlockGroup group = group_in(plan, &members, g);
        scores[g].overrun = overrun_of(problem, &group, placed);
    }
    buckets_free(&members);
}

// A group that is as it was keeps its version, and so does not spoil other regions.
static void note_changes(IndexedPlan *indexed, const RuledRegion *region, const RuledPlan *plan)
{
    const RuledPlan *old = indexed->plan;
    for (const size_t *b = region->blocks; b < region->blocks + region->block_count; b++) {
        if (old->group_of[*b] != plan->group_of[*b] && old->group_of[*b] != NONE)
            indexed->versions[old->group_of[*b]]++;
        if (old->group_of[*b] != plan->group_of[*b] && plan->group_of[*b] != NONE)
            indexed->versions[plan->group_of[*b]]++;
    }
    for (const size_t *g = region->groups; g < region->groups + region->group_count; g++)
        indexed->versions[*g] +=
            old->centers[*g] != plan->centers[*g] || old->names[*g] != plan->names[*g];
}

bool paste_cutting(IndexedPlan *indexed, const Cutting *cutting)
{
    const RuledProblem *problem = indexed->problem;
    const RuledRegion *region = &cutting->region;
    if (!region->is_whole && !is_current(indexed, cutting))
        return false;
    RuledPlan plan = copy_ruled_plan(problem, indexed->plan);
    GroupScore *scores = CLONE(indexed->scores, problem->k);
    for (size_t b = 0; b < region->block_count; b++)
        plan.group_of[region->blocks[b]] =
            region->group_of[b] == NONE ? NONE : region->groups[region->group_of[b]];
    for (size_t g = 0; g < region->group_count; g++) {
        plan.centers[region->groups[g]] = region->centers[g];
        plan.names[region->groups[g]] = region->names[g];
        scores[region->groups[g]] = cutting->scores[g];
    }
    Outside outside = outside_of(problem, plan.group_of);
    if (problem->is_floating)
        update_overruns(problem, &plan, outside.placed, scores);
    plan.score = total_score(problem, scores, &outside);
    const bool is_taken = !is_better_score(indexed->plan->score, plan.score);
    if (is_taken) {
        note_changes(indexed, region, &plan);
        ruled_plan_free(indexed->plan);
        FREE_ALL(indexed->scores, indexed->outside.placed);
        *indexed->plan = plan;
        indexed->scores = scores;
        indexed->outside = outside;
        count_members(indexed);
    } else {
        ruled_plan_free(&plan);
        FREE_ALL(scores, outside.placed);
    }
    return is_taken;
}

void drop_cutting(IndexedPlan *indexed, Cutting *cutting)
{
    RuledRegion *region = &cutting->region;
    for (size_t g = 0; g < region->group_count; g++)
        indexed->users[region->groups[g]]--;
    FREE_ALL(region->groups, region->blocks, region->sites, region->group_of, region->centers,
             region->names, region->placed, cutting->versions, cutting->scores);
}
