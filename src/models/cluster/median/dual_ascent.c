#include "dual_ascent.h"

#include "base/memory.h"
#include "models/cluster/value.h"
#include "scale.h"

#include <math.h>

// With fees the gap stays wide, and steps that aim at it must be short to keep good duals.
static const double WARM_SHARE = 0.02;

Ascent new_dual_ascent(const Network *network, size_t threads, const Budget *budget)
{
    const size_t rows = network->instance->rows;
    return (Ascent){.lagrangian = new_lagrangian(network, threads),
                    .budget = budget,
                    .shares = NEW(double, center_count(network->instance) * network->kinds.count),
                    .doubts = NEW(double, rows),
                    .volume = new_volume(rows, network->step_scales),
                    .places = NEW(size_t, rows + center_count(network->instance))};
}

void dual_ascent_free(Ascent *ascent)
{
    lagrangian_free(&ascent->lagrangian);
    volume_free(&ascent->volume);
    plan_free(&ascent->found);
    FREE_ALL(ascent->shares, ascent->doubts, ascent->places, ascent->links);
}

// The dual should rise for a row that no centre has taken, and fall for one that several have.
static void find_subgradient(Ascent *ascent, const Node *node)
{
    const Lagrangian *lagrangian = &ascent->lagrangian;
    const Instance *instance = lagrangian->network->instance;
    for (size_t row = 0; row < instance->rows; row++)
        ascent->volume.subgradient[row] = node->owners[row] == NO_OWNER;
    for (size_t c = 0; c < lagrangian->chosen_count; c++) {
        const OptionValue *valued = &lagrangian->option_values[lagrangian->chosen[c]];
        const size_t center =
            node->hubs[lagrangian->chosen[c] / lagrangian->network->kinds.count].center;
        for (size_t r = 0; r < valued->row_count; r++)
            ascent->volume.subgradient[lagrangian->rows[valued->first_row + r]]--;
        if (!instance->sites.count && node->owners[center] == NO_OWNER)
            ascent->volume.subgradient[center]--;
    }
}

// Lists the arcs of the chosen centres by their costs; first those that a knapsack alone has taken.
static size_t list_links(Ascent *ascent, const Node *node, const size_t *group_of)
{
    const Lagrangian *lagrangian = &ascent->lagrangian;
    size_t count = 0;
    for (size_t c = 0; c < lagrangian->chosen_count; c++) {
        const Hub *hub = &node->hubs[lagrangian->chosen[c] / lagrangian->network->kinds.count];
        RESERVE(ascent->links, ascent->link_capacity, count + hub->end_arc - hub->first_arc);
        for (size_t a = hub->first_arc; a < hub->end_arc; a++)
            if (group_of[node->arcs[a].index] == NONE)
                ascent->links[count++] = (Ranked){node->arcs[a].distance, c << 32 | a};
    }
    sort_ranked(ascent->links, count);
    return count;
}

// Gives each chosen centre the rows that are its own or that it alone has taken, by its place among
// the chosen. Returns their cost, or infinity if a centre is chosen twice.
static double place_sure_rows(Ascent *ascent, const Node *node, int64_t *rooms)
{
    const Lagrangian *lagrangian = &ascent->lagrangian;
    const Network *network = lagrangian->network;
    const Instance *instance = network->instance;
    size_t *group_of = ascent->places, *place_of = ascent->places + instance->rows;
    double cost = node->settled;
    memset(ascent->places, 0xff,
           (instance->rows + center_count(instance)) * sizeof *ascent->places);
    for (size_t c = 0; c < lagrangian->chosen_count; c++) {
        const OptionValue *valued = &lagrangian->option_values[lagrangian->chosen[c]];
        const Hub *hub = &node->hubs[lagrangian->chosen[c] / network->kinds.count];
        cost += place_of[hub->center] == NONE ? network->scale * fee_of(instance, hub->center)
                                              : INFINITY;
        place_of[hub->center] = c;
        rooms[c] = room_of(network, node, lagrangian->chosen[c]);
        if (!instance->sites.count)
            group_of[hub->center] = c;
        for (const uint32_t *row = lagrangian->rows + valued->first_row;
             row < lagrangian->rows + valued->first_row + valued->row_count; row++)
            if (ascent->volume.subgradient[*row] == 0) {
                group_of[*row] = c;
                rooms[c] -= instance->demands[*row];
            }
        for (size_t a = hub->first_arc; a < hub->end_arc; a++)
            cost += group_of[node->arcs[a].index] == c ? node->arcs[a].distance : 0;
    }
    for (size_t row = 0; row < instance->rows; row++)
        group_of[row] = node->owners[row] == NO_OWNER ? group_of[row] : place_of[node->owners[row]];
    return cost;
}

void note_plan_found(Ascent *ascent, Plan *plan)
{
    const Network *network = ascent->lagrangian.network;
    ascent->cutoff =
        fmin(ascent->cutoff, cutoff_below(network->instance, network->scale, plan->objective));
    keep_better(&ascent->found, plan);
}

static void keep_plan(Ascent *ascent, const Node *node)
{
    const Lagrangian *lagrangian = &ascent->lagrangian;
    const Network *network = lagrangian->network;
    Plan plan = new_plan(network->instance);
    size_t *groups = NEW(size_t, lagrangian->chosen_count),
           *used = NEW(size_t, network->kinds.count);
    for (size_t c = 0; c < lagrangian->chosen_count; c++) {
        const size_t kind = lagrangian->chosen[c] % network->kinds.count;
        groups[c] = bucket_members(&network->kinds.groups, kind)[used[kind]++];
        plan.centers[groups[c]] = node->hubs[lagrangian->chosen[c] / network->kinds.count].center;
    }
    for (size_t row = 0; row < network->instance->rows; row++)
        plan.group_of[row] = groups[ascent->places[row]];
    value_plan(network->instance, &plan, NULL);
    note_plan_found(ascent, &plan);
    free(groups);
    free(used);
}

// The other rows go to the nearest chosen centre that has room.
static void round_to_plan(Ascent *ascent, const Node *node)
{
    Lagrangian *lagrangian = &ascent->lagrangian;
    const Instance *instance = lagrangian->network->instance;
    int64_t *rooms = NEW(int64_t, lagrangian->chosen_count);
    double cost = place_sure_rows(ascent, node, rooms);
    const size_t count = cost < ascent->cutoff ? list_links(ascent, node, ascent->places) : 0;
    for (size_t l = 0; l < count; l++) {
        const size_t c = ascent->links[l].index >> 32,
                     row = node->arcs[(uint32_t)ascent->links[l].index].index;
        if (ascent->places[row] == NONE && instance->demands[row] <= rooms[c]) {
            ascent->places[row] = c;
            rooms[c] -= instance->demands[row];
            cost += ascent->links[l].key;
        }
    }
    for (size_t row = 0; row < instance->rows; row++)
        cost = ascent->places[row] == NONE ? INFINITY : cost;
    if (cost < ascent->cutoff && !lagrangian->network->kinds.is_relaxed)
        keep_plan(ascent, node);
    lagrangian->work += 20 * (double)(count + instance->rows);
    free(rooms);
}

// Blends the lagrangian's answer into the averages.
static void note_answer(Ascent *ascent, const Node *node, double share)
{
    const Lagrangian *lagrangian = &ascent->lagrangian;
    const Network *network = lagrangian->network;
    find_subgradient(ascent, node);
    for (size_t row = 0; row < network->instance->rows; row++)
        ascent->doubts[row] +=
            share * (fabs(ascent->volume.subgradient[row]) - ascent->doubts[row]);
    for (size_t option = 0; option < node->hub_count * network->kinds.count; option++)
        ascent->shares[option] +=
            share * (lagrangian->option_values[option].is_chosen - ascent->shares[option]);
}

void raise_node_bound(Ascent *ascent, Node *node, size_t steps, size_t patience)
{
    Lagrangian *lagrangian = &ascent->lagrangian;
    Volume *volume = &ascent->volume;
    CLEAR(ascent->doubts, volume->rows);
    CLEAR(ascent->shares, node->hub_count * lagrangian->network->kinds.count);
    solve_lagrangian(lagrangian, node, node->duals);
    note_answer(ascent, node, 1);
    begin_volume(volume, node->duals, lagrangian->bound, patience);
    if (lagrangian->network->demand > 0 && node->bound > 0)
        volume->steps.share = WARM_SHARE;
    for (size_t step = 0;
         step < steps && !budget_is_spent(ascent->budget) && propose_duals(volume, ascent->cutoff);
         step++) {
        const double bound = solve_lagrangian(lagrangian, node, volume->trial);
        note_answer(ascent, node, RECENCY);
        if (judge_duals(volume, bound) && bound < ascent->cutoff &&
            bound > 0.995 * ascent->cutoff && step % 4 == 0)
            round_to_plan(ascent, node);
    }
    node->bound = fmax(node->bound, volume->bound);
    if (node->bound < ascent->cutoff && !budget_is_spent(ascent->budget)) {
        node->bound = fmax(node->bound, solve_lagrangian(lagrangian, node, node->duals));
        find_subgradient(ascent, node);
        round_to_plan(ascent, node);
    }
}
