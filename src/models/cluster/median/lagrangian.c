#include "lagrangian.h"

#include "base/memory.h"
#include "base/pipeline.h"

#include <math.h>

enum { HUBS_PER_JOB = 256, ARCS_PER_THREAD = 200000 };

Market new_lagrangian(const Network *network, size_t threads)
{
    const Problem *problem = network->problem;
    const size_t kinds = network->kinds.count;
    return (Market){.network = network,
                    .threads = threads,
                    .offers = NEW(Offer, center_count(problem) * kinds),
                    .chosen = NEW(size_t, problem->k),
                    .last_values = NEW(double, kinds),
                    .next_values = NEW(double, kinds),
                    .items = NEW(Item, problem->rows + 1),
                    .order = NEW(Ranked, problem->rows)};
}

void lagrangian_free(Market *market)
{
    FREE_ALL(market->offers, market->chosen, market->rows, market->last_values, market->next_values,
             market->heap.items, market->items, market->order);
}

int64_t room_of(const Network *network, const Node *node, size_t option)
{
    const Hub *hub = &node->hubs[option / network->kinds.count];
    const Sites *sites = &network->problem->sites;
    const int64_t capacity = network->kinds.capacities[option % network->kinds.count];
    return (sites->count ? MIN(capacity, sites->capacities[hub->center]) : capacity) - hub->load;
}

typedef struct {
    Market *market;
    Node *node;
    const double *prices;
} Round;

static double base_value(const Round *round, const Hub *hub)
{
    const Network *network = round->market->network;
    const bool serves_itself =
        !network->problem->sites.count && round->node->owners[hub->center] == NO_OWNER;
    return network->scale * fee_of(network->problem, hub->center) -
           (serves_itself ? round->prices[hub->center] : 0);
}

static double sum_of_gains(const Round *round, const Hub *hub, double rate)
{
    const int64_t *demands = round->market->network->problem->demands;
    const Neighbour *arcs = round->node->arcs;
    double sum = 0;
    for (size_t a = hub->first_arc; a < hub->end_arc; a++) {
        const double loss =
            arcs[a].distance - round->prices[arcs[a].index] + rate * (double)demands[arcs[a].index];
        sum += loss - fabs(loss);
    }
    return sum / 2;
}

static void estimate_hubs(void *context, size_t begin, size_t end)
{
    const Round *round = context;
    const Network *network = round->market->network;
    const Node *node = round->node;
    for (size_t h = begin, kinds = network->kinds.count; h < end; h++)
        for (size_t option = h * kinds; option < (h + 1) * kinds; option++) {
            const double rate = node->rates[option], room = (double)room_of(network, node, option);
            const double linear = node->states[option] == SHUT || room < 0
                                      ? INFINITY
                                      : base_value(round, &node->hubs[h]) +
                                            sum_of_gains(round, &node->hubs[h], rate) - rate * room;
            round->market->offers[option] = (Offer){.linear = linear, .value = linear};
        }
}

static void fill_option(const Round *round, size_t option)
{
    Market *market = round->market;
    const Network *network = market->network;
    const Hub *hub = &round->node->hubs[option / network->kinds.count];
    const int64_t room = room_of(network, round->node, option);
    size_t count = 0;
    for (const Neighbour *arc = round->node->arcs + hub->first_arc;
         arc < round->node->arcs + hub->end_arc; arc++) {
        const Item item = {round->prices[arc->index] - arc->distance,
                           network->problem->demands[arc->index], arc->index};
        market->items[count] = item;
        count += (item.profit > 0) & (item.weight <= room);
    }
    RESERVE(market->rows, market->row_capacity, market->row_count + count + 1);
    const Load load =
        fill_knapsack(market->items, count, room, market->order, market->rows + market->row_count);
    const double base = base_value(round, hub);
    const double rate = round->node->rates[option] = (float)fmin(load.rate, 1e20);
    Offer *offer = &market->offers[option];
    *offer = (Offer){base + sum_of_gains(round, hub, rate) - rate * (double)room,
                     base - load.bound,
                     (uint32_t)market->row_count,
                     (uint32_t)load.count,
                     true,
                     false};
    market->row_count += load.count;
    market->work += 3 * (double)(hub->end_arc - hub->first_arc) + 2 * (double)load.steps + 40;
}

static void choose(Market *market, size_t option)
{
    market->chosen[market->chosen_count++] = option;
    market->offers[option].is_chosen = true;
    market->bound += market->offers[option].value;
}

// A knapsack is filled only when its estimate is the best of all.
static void choose_of_kind(const Round *round, size_t kind)
{
    Market *market = round->market;
    const Kinds *kinds = &market->network->kinds;
    const Node *node = round->node;
    size_t wanted = bucket_size(&kinds->groups, kind);
    market->heap.count = 0;
    for (size_t option = kind; option < node->hub_count * kinds->count; option += kinds->count)
        if (node->states[option] == OPEN && (wanted == 0 || isinf(market->offers[option].value))) {
            market->bound = INFINITY;
        } else if (node->states[option] == OPEN) {
            fill_option(round, option);
            choose(market, option);
            wanted--;
        } else if (market->offers[option].value < 0) {
            heap_push(&market->heap, (Ranked){market->offers[option].value, option});
        }
    double last = -INFINITY;
    while (wanted > 0 && market->heap.count > 0) {
        const Ranked best = heap_pop(&market->heap);
        if (market->offers[best.index].is_filled) {
            choose(market, best.index);
            last = fmax(last, best.key);
            wanted--;
        } else {
            fill_option(round, best.index);
            if (market->offers[best.index].value < 0)
                heap_push(&market->heap, (Ranked){market->offers[best.index].value, best.index});
        }
    }
    market->last_values[kind] = wanted > 0 ? 0 : last;
    market->next_values[kind] = market->heap.count > 0 ? market->heap.items[1].key : 0;
}

double solve_lagrangian(Market *market, Node *node, const double *prices)
{
    const Network *network = market->network;
    Round round = {market, node, prices};
    const size_t threads = MIN(market->threads, 1 + node->arc_count / ARCS_PER_THREAD);
    if (threads > 1)
        parallel_for(node->hub_count, HUBS_PER_JOB, threads, estimate_hubs, &round);
    else
        estimate_hubs(&round, 0, node->hub_count);
    market->bound = node->settled;
    for (size_t row = 0; row < network->problem->rows; row++)
        market->bound += node->owners[row] == NO_OWNER ? prices[row] : 0;
    market->chosen_count = market->row_count = 0;
    for (size_t kind = 0; kind < network->kinds.count; kind++)
        choose_of_kind(&round, kind);
    market->work += (double)(network->kinds.count * (node->arc_count + 25 * node->hub_count) +
                             8 * network->problem->rows);
    return market->bound;
}
