#include "lagrangian.h"

#include "base/memory.h"
#include "base/pipeline.h"

#include <math.h>

enum { HUBS_PER_JOB = 256, ARCS_PER_THREAD = 200000 };

Lagrangian new_lagrangian(const Network *network, size_t threads)
{
    const Instance *instance = network->instance;
    const size_t kinds = network->kinds.count;
    return (Lagrangian){.network = network,
                        .threads = threads,
                        .option_values = NEW(OptionValue, center_count(instance) * kinds),
                        .chosen = NEW(size_t, instance->k),
                        .last_values = NEW(double, kinds),
                        .next_values = NEW(double, kinds),
                        .items = NEW(Item, instance->rows + 1),
                        .order = NEW(Ranked, instance->rows)};
}

void lagrangian_free(Lagrangian *lagrangian)
{
    FREE_ALL(lagrangian->option_values, lagrangian->chosen, lagrangian->rows,
             lagrangian->last_values, lagrangian->next_values, lagrangian->heap.items,
             lagrangian->items, lagrangian->order);
}

int64_t room_of(const Network *network, const Node *node, size_t option)
{
    const Hub *hub = &node->hubs[option / network->kinds.count];
    const Sites *sites = &network->instance->sites;
    const int64_t capacity = network->kinds.capacities[option % network->kinds.count];
    return (sites->count ? MIN(capacity, sites->capacities[hub->center]) : capacity) - hub->load;
}

typedef struct {
    Lagrangian *lagrangian;
    Node *node;
    const double *duals;
} Round;

static double base_value(const Round *round, const Hub *hub)
{
    const Network *network = round->lagrangian->network;
    const bool serves_itself =
        !network->instance->sites.count && round->node->owners[hub->center] == NO_OWNER;
    return network->scale * fee_of(network->instance, hub->center) -
           (serves_itself ? round->duals[hub->center] : 0);
}

static double sum_of_gains(const Round *round, const Hub *hub, double capacity_dual)
{
    const int64_t *demands = round->lagrangian->network->instance->demands;
    const Neighbour *arcs = round->node->arcs;
    double sum = 0;
    for (size_t a = hub->first_arc; a < hub->end_arc; a++) {
        const double loss = arcs[a].distance - round->duals[arcs[a].index] +
                            capacity_dual * (double)demands[arcs[a].index];
        sum += loss - fabs(loss);
    }
    return sum / 2;
}

static void estimate_hubs(void *context, size_t begin, size_t end)
{
    const Round *round = context;
    const Network *network = round->lagrangian->network;
    const Node *node = round->node;
    for (size_t h = begin, kinds = network->kinds.count; h < end; h++)
        for (size_t option = h * kinds; option < (h + 1) * kinds; option++) {
            const double capacity_dual = node->capacity_duals[option],
                         room = (double)room_of(network, node, option);
            const double linear = node->states[option] == SHUT || room < 0
                                      ? INFINITY
                                      : base_value(round, &node->hubs[h]) +
                                            sum_of_gains(round, &node->hubs[h], capacity_dual) -
                                            capacity_dual * room;
            round->lagrangian->option_values[option] =
                (OptionValue){.linear = linear, .value = linear};
        }
}

static void fill_option(const Round *round, size_t option)
{
    Lagrangian *lagrangian = round->lagrangian;
    const Network *network = lagrangian->network;
    const Hub *hub = &round->node->hubs[option / network->kinds.count];
    const int64_t room = room_of(network, round->node, option);
    size_t count = 0;
    for (const Neighbour *arc = round->node->arcs + hub->first_arc;
         arc < round->node->arcs + hub->end_arc; arc++) {
        const Item item = {round->duals[arc->index] - arc->distance,
                           network->instance->demands[arc->index], arc->index};
        lagrangian->items[count] = item;
        count += (item.profit > 0) & (item.weight <= room);
    }
    RESERVE(lagrangian->rows, lagrangian->row_capacity, lagrangian->row_count + count + 1);
    const Knapsack packed = fill_knapsack(lagrangian->items, count, room, lagrangian->order,
                                          lagrangian->rows + lagrangian->row_count);
    const double base = base_value(round, hub);
    round->node->capacity_duals[option] = (float)fmin(packed.capacity_dual, 1e20);
    const double capacity_dual = round->node->capacity_duals[option];
    OptionValue *valued = &lagrangian->option_values[option];
    *valued =
        (OptionValue){base + sum_of_gains(round, hub, capacity_dual) - capacity_dual * (double)room,
                      base - packed.bound,
                      (uint32_t)lagrangian->row_count,
                      (uint32_t)packed.count,
                      true,
                      false};
    lagrangian->row_count += packed.count;
    lagrangian->work += 3 * (double)(hub->end_arc - hub->first_arc) + 2 * (double)packed.steps + 40;
}

static void choose(Lagrangian *lagrangian, size_t option)
{
    ASSERT(lagrangian->chosen_count < lagrangian->network->instance->k);
    lagrangian->chosen[lagrangian->chosen_count++] = option;
    lagrangian->option_values[option].is_chosen = true;
    lagrangian->bound += lagrangian->option_values[option].value;
}

// A knapsack is filled only when its estimate is the best of all.
static void choose_of_kind(const Round *round, size_t kind)
{
    Lagrangian *lagrangian = round->lagrangian;
    const Kinds *kinds = &lagrangian->network->kinds;
    const Node *node = round->node;
    size_t wanted = bucket_size(&kinds->groups, kind);
    lagrangian->heap.count = 0;
    for (size_t option = kind; option < node->hub_count * kinds->count; option += kinds->count)
        if (node->states[option] == OPEN &&
            (wanted == 0 || isinf(lagrangian->option_values[option].value))) {
            lagrangian->bound = INFINITY;
        } else if (node->states[option] == OPEN) {
            fill_option(round, option);
            choose(lagrangian, option);
            wanted--;
        } else if (lagrangian->option_values[option].value < 0) {
            heap_push(&lagrangian->heap, (Ranked){lagrangian->option_values[option].value, option});
        }
    double last = -INFINITY;
    while (wanted > 0 && lagrangian->heap.count > 0) {
        const Ranked best = heap_pop(&lagrangian->heap);
        if (lagrangian->option_values[best.index].is_filled) {
            choose(lagrangian, best.index);
            last = fmax(last, best.key);
            wanted--;
        } else {
            fill_option(round, best.index);
            if (lagrangian->option_values[best.index].value < 0)
                heap_push(&lagrangian->heap,
                          (Ranked){lagrangian->option_values[best.index].value, best.index});
        }
    }
    lagrangian->last_values[kind] = wanted > 0 ? 0 : last;
    lagrangian->next_values[kind] = lagrangian->heap.count > 0 ? lagrangian->heap.items[1].key : 0;
}

double solve_lagrangian(Lagrangian *lagrangian, Node *node, const double *duals)
{
    const Network *network = lagrangian->network;
    Round round = {lagrangian, node, duals};
    const size_t threads = MIN(lagrangian->threads, 1 + node->arc_count / ARCS_PER_THREAD);
    if (threads > 1)
        parallel_for(node->hub_count, HUBS_PER_JOB, threads, estimate_hubs, &round);
    else
        estimate_hubs(&round, 0, node->hub_count);
    lagrangian->bound = node->settled;
    for (size_t row = 0; row < network->instance->rows; row++)
        lagrangian->bound += node->owners[row] == NO_OWNER ? duals[row] : 0;
    lagrangian->chosen_count = lagrangian->row_count = 0;
    for (size_t kind = 0; kind < network->kinds.count; kind++)
        choose_of_kind(&round, kind);
    lagrangian->work += (double)(network->kinds.count * (node->arc_count + 25 * node->hub_count) +
                                 8 * network->instance->rows);
    return lagrangian->bound;
}
