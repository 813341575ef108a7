#include "adoption.h"

#include "base/memory.h"
#include "methods/hungarian.h"

// Beyond so many groups, a seed's keep their places.
enum { MOST_ARRANGED = 300 };

// What matters first is that no rule breaks, and then that few rows move.
static double cost_of_place(const RuledProblem *problem, const BlockGroup *group,
                            const double *placed)
{
    const bool is_named = problem->rules->homes.naming == SLOT_NAMES;
    double moves = 0, broken = overrun_of(problem, group, placed);
    for (size_t m = 0; is_named && m < group->count; m++) {
        const Block *block = &problem->blocks[group->blocks[m]];
        moves += moves_under(block, group->number);
        broken += block->pin != NONE && block->pin != group->number;
    }
    return moves + (broken > 0 ? 1 + broken : 0) * ((double)problem->rules->rows + 1);
}

static void arrange_groups(const RuledProblem *problem, RuledPlan *plan)
{
    const size_t k = problem->k;
    if (problem->kinds.count == 1)
        return;
    Buckets members = buckets_of(plan->group_of, problem->block_count, k);
    const Outside outside = outside_of(problem, plan->group_of);
    double *costs = NEW(double, k *k);
    for (size_t g = 0; g < k; g++) {
        BlockGroup group = group_in(plan, &members, g);
        for (group.number = 0; group.number < k; group.number++)
            costs[g * k + group.number] = cost_of_place(problem, &group, outside.placed);
    }
    size_t *places = cheapest_matching(costs, k, k), *centers = CLONE(plan->centers, k);
    for (size_t g = 0; g < k; g++)
        plan->centers[places[g]] = centers[g];
    for (size_t b = 0; b < problem->block_count; b++)
        plan->group_of[b] = plan->group_of[b] == NONE ? NONE : places[plan->group_of[b]];
    buckets_free(&members);
    FREE_ALL(outside.placed, costs, places, centers);
}

RuledPlan adopt_centers(const RuledProblem *problem, const size_t *center_of)
{
    const size_t centers = problem->model->centers;
    size_t *group_at = new_nones(centers), count = 0;
    for (size_t b = 0; b < problem->block_count; b++)
        if (center_of[b] != NONE && group_at[center_of[b]] == NONE)
            group_at[center_of[b]] = count++;
    for (size_t c = 0; c < centers; c++)
        if (is_kept(problem, c) && group_at[c] == NONE)
            group_at[c] = count++;
    RuledPlan plan = count <= problem->k ? new_ruled_plan(problem) : (RuledPlan){0};
    if (plan.group_of) {
        for (size_t c = 0; c < centers; c++)
            if (group_at[c] != NONE)
                plan.centers[group_at[c]] = c;
        for (size_t b = 0; b < problem->block_count; b++)
            plan.group_of[b] = center_of[b] == NONE ? NONE : group_at[center_of[b]];
        arrange_groups(problem, &plan);
        name_and_score(problem, &plan, NULL);
    }
    free(group_at);
    return plan;
}

// A block of each group, or NONE.
static size_t *first_members(const RuledProblem *problem, const RuledPlan *plan)
{
    size_t *firsts = new_nones(problem->k);
    for (size_t b = problem->block_count; b-- > 0;)
        if (plan->group_of[b] != NONE)
            firsts[plan->group_of[b]] = b;
    return firsts;
}

// Each block with no group joins that of the nearest among a sample of the others.
static void place_strays(const RuledProblem *problem, RuledPlan *plan, Rng *rng)
{
    enum { SAMPLE_PER_GROUP = 4, LEAST_SAMPLE = 200 };

    const Distances *places = problem->model->places;
    size_t *rows = NEW(size_t, problem->block_count), count = 0;
    for (size_t b = 0; b < problem->block_count; b++)
        if (plan->group_of[b] != NONE)
            rows[count++] = first_row_of(problem, b);
    rng_shuffle(rng, rows, count);
    count = places ? MIN(count, MAX(SAMPLE_PER_GROUP * problem->k, LEAST_SAMPLE)) : 0;
    Distances sample = count ? distances_subset(places, rows, count) : (Distances){0};
    double *distances = NEW(double, count);
    for (size_t b = 0, turn = 0; b < problem->block_count; b++) {
        if (plan->group_of[b] != NONE ||
            (problem->model->seeds_leave_out && isfinite(problem->blocks[b].out_cost)))
            continue;
        size_t nearest = 0;
        if (count)
            distances_from(places, first_row_of(problem, b), &sample, distances);
        for (size_t s = 1; s < count; s++)
            nearest = distances[s] < distances[nearest] ? s : nearest;
        plan->group_of[b] =
            count ? plan->group_of[problem->block_of[rows[nearest]]] : turn++ % problem->k;
    }
    distances_free(&sample);
    FREE_ALL(rows, distances);
}

// Each site that is kept open, or has pinned rows, takes the place of the nearest that need not be
// open.
static void open_needed_sites(const RuledProblem *problem, RuledPlan *plan)
{
    const RuledModel *model = problem->model;
    bool *is_needed = NEW(bool, model->centers), *is_open = NEW(bool, model->centers);
    size_t *firsts = first_members(problem, plan);
    for (size_t b = 0; problem->rules->homes.naming == SITE_NAMES && b < problem->block_count; b++)
        if (problem->blocks[b].pin != NONE)
            is_needed[problem->blocks[b].pin] = true;
    for (size_t site = 0; site < model->centers; site++)
        is_needed[site] |= is_kept(problem, site);
    for (size_t g = 0; g < problem->k; g++)
        if (plan->centers[g] != NONE)
            is_open[plan->centers[g]] = true;
    for (size_t site = 0; site < model->centers; site++) {
        Ranked best = {INFINITY, NONE};
        for (size_t g = 0; g < problem->k && is_needed[site] && !is_open[site] && best.key >= 0;
             g++) {
            if (plan->centers[g] != NONE && is_needed[plan->centers[g]])
                continue;
            const double cost =
                firsts[g] == NONE
                    ? -1
                    : model->measure(problem, bucket_members(&problem->rows, firsts[g]), 1, site)
                          .cost;
            best = cost < best.key ? (Ranked){cost, g} : best;
        }
        if (best.index != NONE)
            plan->centers[best.index] = site;
    }
    FREE_ALL(is_needed, is_open, firsts);
}

// Of pinned blocks that want one group, the first has it, and the others take any that has none.
static void send_pins_home(const RuledProblem *problem, RuledPlan *plan)
{
    const Naming naming = problem->rules->homes.naming;
    bool *has_pin = NEW(bool, problem->k);
    for (size_t b = 0; b < problem->block_count; b++) {
        const size_t pin = problem->blocks[b].pin;
        if (pin == NONE)
            continue;
        size_t group = naming == SLOT_NAMES ? pin : plan->group_of[b];
        while (naming == SITE_NAMES ? plan->centers[group] != pin : has_pin[group])
            group = (group + 1) % problem->k;
        plan->group_of[b] = group;
        has_pin[group] = true;
    }
    free(has_pin);
}

static void mend_centers(const RuledProblem *problem, RuledPlan *plan)
{
    const RuledModel *model = problem->model;
    size_t *firsts = first_members(problem, plan), next_site = 0;
    bool *is_open = NEW(bool, model->centers);
    for (size_t g = 0; g < problem->k; g++) {
        size_t *center = &plan->centers[g];
        if (firsts[g] == NONE && !is_kept(problem, *center))
            *center = NONE;
        else if (model->centers_are_rows &&
                 (*center == NONE || plan->group_of[problem->block_of[*center]] != g))
            *center = first_row_of(problem, firsts[g]);
        if (*center != NONE)
            is_open[*center] = true;
    }
    for (size_t g = 0; g < problem->k; g++)
        for (; firsts[g] != NONE && plan->centers[g] == NONE; next_site++)
            plan->centers[g] = is_open[next_site] ? NONE : next_site;
    FREE_ALL(firsts, is_open);
}

// A block goes where the first of its rows is.
RuledPlan adopt_seed(const RuledProblem *problem, const Seed *seed, Rng *rng)
{
    const RuledModel *model = problem->model;
    RuledPlan plan = new_ruled_plan(problem);
    for (size_t row = problem->rules->rows; seed->group_of && row-- > 0;)
        if (seed->group_of[row] < problem->k)
            plan.group_of[problem->block_of[row]] = seed->group_of[row];
    if (seed->centers && model->centers)
        COPY(plan.centers, seed->centers, problem->k);
    place_strays(problem, &plan, rng);
    if (problem->k <= MOST_ARRANGED && problem->rules->homes.naming != SLOT_NAMES)
        arrange_groups(problem, &plan);
    if (has_sites(model))
        open_needed_sites(problem, &plan);
    send_pins_home(problem, &plan);
    if (model->centers)
        mend_centers(problem, &plan);
    name_and_score(problem, &plan, NULL);
    return plan;
}
