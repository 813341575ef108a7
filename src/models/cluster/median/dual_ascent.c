#include "dual_ascent.h"

#include "base/memory.h"
#include "models/cluster/value.h"
#include "scale.h"

#include <math.h>

Ascent new_dual_ascent(const Network *network, size_t threads, const Budget *budget)
{
    const size_t rows = network->problem->rows;
    return (Ascent){.market = new_lagrangian(network, threads),
                    .budget = budget,
                    .shares = NEW(double, center_count(network->problem) * network->kinds.count),
                    .doubts = NEW(double, rows),
                    .volume = new_volume(rows, network->paces),
                    .places = NEW(size_t, rows + center_count(network->problem))};
}

void dual_ascent_free(Ascent *ascent)
{
    lagrangian_free(&ascent->market);
    volume_free(&ascent->volume);
    plan_free(&ascent->found);
    FREE_ALL(ascent->shares, ascent->doubts, ascent->places, ascent->links);
}

// A row that no centre has taken should pay more, and one that several have less.
static void find_excess(Ascent *ascent, const Node *node)
{
    const Market *market = &ascent->market;
    const Problem *problem = market->network->problem;
    for (size_t row = 0; row < problem->rows; row++)
        ascent->volume.excess[row] = node->owners[row] == NO_OWNER;
    for (size_t c = 0; c < market->chosen_count; c++) {
        const Offer *offer = &market->offers[market->chosen[c]];
        const size_t center = node->hubs[market->chosen[c] / market->network->kinds.count].center;
        for (size_t r = 0; r < offer->row_count; r++)
            ascent->volume.excess[market->rows[offer->first_row + r]]--;
        if (!problem->sites.count && node->owners[center] == NO_OWNER)
            ascent->volume.excess[center]--;
    }
}

// Lists the arcs of the chosen centres by their costs; first those that a knapsack alone has taken.
static size_t list_links(Ascent *ascent, const Node *node, const size_t *group_of)
{
    const Market *market = &ascent->market;
    size_t count = 0;
    for (size_t c = 0; c < market->chosen_count; c++) {
        const Hub *hub = &node->hubs[market->chosen[c] / market->network->kinds.count];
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
    const Market *market = &ascent->market;
    const Network *network = market->network;
    const Problem *problem = network->problem;
    size_t *group_of = ascent->places, *place_of = ascent->places + problem->rows;
    double cost = node->settled;
    memset(ascent->places, 0xff, (problem->rows + center_count(problem)) * sizeof *ascent->places);
    for (size_t c = 0; c < market->chosen_count; c++) {
        const Offer *offer = &market->offers[market->chosen[c]];
        const Hub *hub = &node->hubs[market->chosen[c] / network->kinds.count];
        cost += place_of[hub->center] == NONE ? network->scale * fee_of(problem, hub->center)
                                              : INFINITY;
        place_of[hub->center] = c;
        rooms[c] = room_of(network, node, market->chosen[c]);
        if (!problem->sites.count)
            group_of[hub->center] = c;
        for (const uint32_t *row = market->rows + offer->first_row;
             row < market->rows + offer->first_row + offer->row_count; row++)
            if (ascent->volume.excess[*row] == 0) {
                group_of[*row] = c;
                rooms[c] -= problem->demands[*row];
            }
        for (size_t a = hub->first_arc; a < hub->end_arc; a++)
            cost += group_of[node->arcs[a].index] == c ? node->arcs[a].distance : 0;
    }
    for (size_t row = 0; row < problem->rows; row++)
        group_of[row] = node->owners[row] == NO_OWNER ? group_of[row] : place_of[node->owners[row]];
    return cost;
}

static void keep_plan(Ascent *ascent, const Node *node)
{
    const Market *market = &ascent->market;
    const Network *network = market->network;
    Plan plan = new_plan(network->problem);
    size_t *groups = NEW(size_t, market->chosen_count), *used = NEW(size_t, network->kinds.count);
    for (size_t c = 0; c < market->chosen_count; c++) {
        const size_t kind = market->chosen[c] % network->kinds.count;
        groups[c] = bucket_members(&network->kinds.groups, kind)[used[kind]++];
        plan.centers[groups[c]] = node->hubs[market->chosen[c] / network->kinds.count].center;
    }
    for (size_t row = 0; row < network->problem->rows; row++)
        plan.group_of[row] = groups[ascent->places[row]];
    value_plan(network->problem, &plan, NULL);
    ascent->cutoff =
        fmin(ascent->cutoff, cutoff_below(network->problem, network->scale, plan.objective));
    keep_better(&ascent->found, &plan);
    free(groups);
    free(used);
}

// The other rows go to the nearest chosen centre that has room.
static void round_to_plan(Ascent *ascent, const Node *node)
{
    Market *market = &ascent->market;
    const Problem *problem = market->network->problem;
    int64_t *rooms = NEW(int64_t, market->chosen_count);
    double cost = place_sure_rows(ascent, node, rooms);
    const size_t count = cost < ascent->cutoff ? list_links(ascent, node, ascent->places) : 0;
    for (size_t l = 0; l < count; l++) {
        const size_t c = ascent->links[l].index >> 32,
                     row = node->arcs[(uint32_t)ascent->links[l].index].index;
        if (ascent->places[row] == NONE && problem->demands[row] <= rooms[c]) {
            ascent->places[row] = c;
            rooms[c] -= problem->demands[row];
            cost += ascent->links[l].key;
        }
    }
    for (size_t row = 0; row < problem->rows; row++)
        cost = ascent->places[row] == NONE ? INFINITY : cost;
    if (cost < ascent->cutoff && !market->network->kinds.is_relaxed)
        keep_plan(ascent, node);
    market->work += 20 * (double)(count + problem->rows);
    free(rooms);
}

// Blends the market's answer into the averages.
static void note_answer(Ascent *ascent, const Node *node, double share)
{
    const Market *market = &ascent->market;
    const Network *network = market->network;
    find_excess(ascent, node);
    for (size_t row = 0; row < network->problem->rows; row++)
        ascent->doubts[row] += share * (fabs(ascent->volume.excess[row]) - ascent->doubts[row]);
    for (size_t option = 0; option < node->hub_count * network->kinds.count; option++)
        ascent->shares[option] +=
            share * (market->offers[option].is_chosen - ascent->shares[option]);
}

void raise_node_bound(Ascent *ascent, Node *node, size_t steps, size_t patience)
{
    Market *market = &ascent->market;
    Volume *volume = &ascent->volume;
    CLEAR(ascent->doubts, volume->rows);
    CLEAR(ascent->shares, node->hub_count * market->network->kinds.count);
    solve_lagrangian(market, node, node->prices);
    note_answer(ascent, node, 1);
    begin_volume(volume, node->prices, market->bound, patience);
    for (size_t step = 0;
         step < steps && !budget_is_spent(ascent->budget) && propose_prices(volume, ascent->cutoff);
         step++) {
        const double bound = solve_lagrangian(market, node, volume->trial);
        note_answer(ascent, node, RECENCY);
        if (judge_prices(volume, bound) && bound < ascent->cutoff &&
            bound > 0.995 * ascent->cutoff && step % 4 == 0)
            round_to_plan(ascent, node);
    }
    node->bound = fmax(node->bound, volume->bound);
    if (node->bound < ascent->cutoff && !budget_is_spent(ascent->budget)) {
        node->bound = fmax(node->bound, solve_lagrangian(market, node, node->prices));
        find_excess(ascent, node);
        round_to_plan(ascent, node);
    }
}
