#include "ascent.h"

#include "cluster/value.h"

#include <math.h>

static const double GROWTH = 1.1, SHRINKAGE = 0.66, LARGEST_SHARE = 2, LEAST_SHARE = 1e-4;
// How much the latest answer counts in the averages, and by what share steps aim past the cutoff.
static const double RECENCY = 0.1, OVERSHOOT = 1e-3, FIRST_SHARE = 0.3;
// Arcs are floats, and so a bound may fall short by this share.
static const double PRECISION = 3e-7;

Ascent new_ascent(const Network *network, size_t threads, const Budget *budget)
{
    const size_t rows = network->problem->rows;
    double *arrays = NEW(double, 4 * rows);
    return (Ascent){.market = new_market(network, threads),
                    .budget = budget,
                    .shares = NEW(double, center_count(network->problem) * network->kinds.count),
                    .doubts = arrays,
                    .trial = arrays + rows,
                    .direction = arrays + 2 * rows,
                    .excess = arrays + 3 * rows,
                    .places = NEW(size_t, rows + center_count(network->problem))};
}

void ascent_free(Ascent *ascent)
{
    market_free(&ascent->market);
    plan_free(&ascent->found);
    free(ascent->shares);
    free(ascent->doubts);
    free(ascent->places);
    free(ascent->links);
}

double cutoff_below(const Network *network, double objective)
{
    const double noise = PRECISION * objective;
    return network->scale *
           (objective - fmax(noise, network->problem->is_integral ? 1 - noise : 0));
}

// A row that no centre has taken should pay more, and one that several have less.
static void find_excess(Ascent *ascent, const Node *node)
{
    const Market *market = &ascent->market;
    const Problem *problem = market->network->problem;
    for (size_t row = 0; row < problem->rows; row++)
        ascent->excess[row] = node->owners[row] == NO_OWNER;
    for (size_t c = 0; c < market->chosen_count; c++) {
        const Offer *offer = &market->offers[market->chosen[c]];
        const size_t center = node->hubs[market->chosen[c] / market->network->kinds.count].center;
        for (size_t r = 0; r < offer->row_count; r++)
            ascent->excess[market->rows[offer->first_row + r]]--;
        if (!problem->sites.count && node->owners[center] == NO_OWNER)
            ascent->excess[center]--;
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
            if (ascent->excess[*row] == 0) {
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
    ascent->cutoff = fmin(ascent->cutoff, cutoff_below(network, plan.objective));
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

// Blends the market's answer into the averages. Returns the direction's squared length, and its
// product with the excess.
static double turn(Ascent *ascent, const Node *node, double share, double *agreement)
{
    const Market *market = &ascent->market;
    const Network *network = market->network;
    double length = 0;
    *agreement = 0;
    for (size_t row = 0; row < network->problem->rows; row++) {
        const double way = ascent->direction[row] +=
            share * (ascent->excess[row] - ascent->direction[row]);
        const bool is_held =
            ascent->minds_horizons && way > 0 && node->prices[row] >= network->horizons[row];
        ascent->doubts[row] += share * (fabs(ascent->excess[row]) - ascent->doubts[row]);
        length += is_held ? 0 : network->paces[row] * way * way;
        *agreement += is_held ? 0 : network->paces[row] * way * ascent->excess[row];
    }
    for (size_t option = 0; option < node->hub_count * network->kinds.count; option++)
        ascent->shares[option] +=
            share * (market->offers[option].is_chosen - ascent->shares[option]);
    return length;
}

void ascend(Ascent *ascent, Node *node, size_t steps, size_t patience)
{
    Market *market = &ascent->market;
    const Network *network = market->network;
    const size_t rows = network->problem->rows;

    double best = clear_market(market, node, node->prices), agreement = 0, share = FIRST_SHARE;
    CLEAR(ascent->direction, rows);
    CLEAR(ascent->doubts, rows);
    CLEAR(ascent->shares, node->hub_count * network->kinds.count);
    find_excess(ascent, node);
    double length = turn(ascent, node, 1, &agreement);
    for (size_t step = 0, misses = 0; step < steps && best < ascent->cutoff && length > 1e-9 &&
                                      share > LEAST_SHARE && !budget_is_spent(ascent->budget);
         step++) {
        const double stride = share * (ascent->cutoff * (1 + OVERSHOOT) - best) / length;
        for (size_t row = 0; row < rows; row++) {
            const double price =
                node->prices[row] + stride * network->paces[row] * ascent->direction[row];
            ascent->trial[row] =
                ascent->minds_horizons ? MIN(price, network->horizons[row]) : price;
        }
        const bool is_better = clear_market(market, node, ascent->trial) > best;
        if (is_better) {
            best = market->bound;
            COPY(node->prices, ascent->trial, rows);
        }
        find_excess(ascent, node);
        length = turn(ascent, node, RECENCY, &agreement);
        if (is_better && best < ascent->cutoff && best > 0.995 * ascent->cutoff && step % 4 == 0)
            round_to_plan(ascent, node);
        misses = is_better ? 0 : misses + 1;
        if (is_better && agreement > 0)
            share = fmin(share * GROWTH, LARGEST_SHARE);
        else if (!is_better && misses % patience == 0)
            share *= SHRINKAGE;
    }
    node->bound = fmax(node->bound, best);
    if (node->bound < ascent->cutoff && !budget_is_spent(ascent->budget)) {
        node->bound = fmax(node->bound, clear_market(market, node, node->prices));
        find_excess(ascent, node);
        round_to_plan(ascent, node);
    }
}
