#include "lagrangian.h"

#include "base/memory.h"
#include "base/pipeline.h"
#include "methods/loads.h"

#include <math.h>

enum { HUBS_PER_JOB = 256, ARCS_PER_THREAD = 200000 };

Lagrangian new_lagrangian(const Network *network, size_t threads)
{
    const Instance *instance = network->instance;
    const size_t kinds = network->kinds.count;
    return (Lagrangian){.network = network,
                        .threads = threads,
                        .terms = NEW(RowTerms, instance->rows),
                        .option_values = NEW(OptionValue, center_count(instance) * kinds),
                        .chosen = NEW(size_t, instance->k),
                        .last_values = NEW(double, kinds),
                        .next_values = NEW(double, kinds),
                        .items = NEW(Item, MAX(instance->rows, center_count(instance)) + 1),
                        .order = NEW(Ranked, MAX(instance->rows, center_count(instance)))};
}

void lagrangian_free(Lagrangian *lagrangian)
{
    FREE_ALL(lagrangian->terms, lagrangian->option_values, lagrangian->chosen, lagrangian->rows,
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

// Four sums, so that no addition waits for the last.
INLINE double sum_of_gains(const Round *round, const Hub *hub, double capacity_dual)
{
    enum { LANES = 4 };
    const RowTerms *terms = round->lagrangian->terms;
    const Neighbour *arc = round->node->arcs + hub->first_arc,
                    *end = round->node->arcs + hub->end_arc;
    double sums[LANES] = {0};
    for (; arc + LANES <= end; arc += LANES)
        for (size_t i = 0; i < LANES; i++) {
            const RowTerms row = terms[arc[i].index];
            const double loss = arc[i].distance - row.dual + capacity_dual * row.demand;
            sums[i] += loss - fabs(loss);
        }
    for (; arc < end; arc++) {
        const double loss =
            arc->distance - terms[arc->index].dual + capacity_dual * terms[arc->index].demand;
        *sums += loss - fabs(loss);
    }
    return ((sums[0] + sums[1]) + (sums[2] + sums[3])) / 2;
}

VECTORIZED static void estimate_hubs(void *context, size_t begin, size_t end)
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

static int64_t capacity_at(const Network *network, const Node *node, size_t hub)
{
    return room_of(network, node, hub) + node->hubs[hub].load;
}

// The hubs that stay shut are a knapsack, whose room is the capacity that can be spared. Returns
// the value of the others, which `is_shut` leaves false; infinity if even all are too small.
static double shut_spare_hubs(const Round *round, bool *is_shut, uint32_t *shut)
{
    Lagrangian *lagrangian = round->lagrangian;
    const Network *network = lagrangian->network;
    const Node *node = round->node;
    int64_t spare = -network->demand, divisor = 0;
    size_t count = 0;
    double sum = 0;
    for (size_t hub = 0; hub < node->hub_count; hub++) {
        const double value = lagrangian->option_values[hub].value;
        const int64_t capacity = capacity_at(network, node, hub);
        is_shut[hub] = isinf(value);
        if (is_shut[hub])
            continue;
        spare += capacity;
        sum += value;
        if (divisor != 1 && node->states[hub] != OPEN)
            divisor = common_divisor(capacity, divisor);
        if (value > 0 && node->states[hub] != OPEN)
            lagrangian->items[count++] = (Item){value, capacity, (uint32_t)hub};
    }
    if (spare < 0)
        return INFINITY;
    // With equal capacities, this makes the linear bound exact.
    spare -= divisor > 0 ? spare % divisor : 0;
    const Knapsack packed =
        fill_knapsack_well(lagrangian->items, count, spare, 0, lagrangian->order, shut);
    for (size_t s = 0; s < packed.count; s++)
        is_shut[shut[s]] = true;
    lagrangian->demand_dual = packed.capacity_dual;
    lagrangian->linear_bound = sum - packed.capacity_dual * (double)spare;
    for (const Item *item = lagrangian->items; item < lagrangian->items + count; item++)
        lagrangian->linear_bound -=
            MAX(item->profit - packed.capacity_dual * (double)item->weight, 0);
    lagrangian->work += 2 * (double)packed.steps + 10 * (double)node->hub_count;
    return sum - packed.bound;
}

// For groups of one kind. Knapsacks are filled until the choice has no mere estimate. It replaces
// the one by k, unless it has too many centres.
static void hold_demand(const Round *round, double constant)
{
    Lagrangian *lagrangian = round->lagrangian;
    const Node *node = round->node;
    bool *is_shut = NEW(bool, node->hub_count);
    uint32_t *shut = NEW(uint32_t, node->hub_count);
    double value = 0;
    size_t count = 0;
    for (bool has_estimates = true; has_estimates;) {
        value = shut_spare_hubs(round, is_shut, shut);
        has_estimates = false;
        count = 0;
        for (size_t hub = 0; hub < node->hub_count && isfinite(value); hub++) {
            count += !is_shut[hub];
            if (!is_shut[hub] && !lagrangian->option_values[hub].is_filled) {
                fill_option(round, hub);
                has_estimates = true;
            }
        }
    }
    if (count <= lagrangian->network->instance->k && constant + value > lagrangian->bound) {
        lagrangian->chosen_count = 0;
        for (size_t hub = 0; hub < node->hub_count; hub++) {
            lagrangian->option_values[hub].is_chosen = false;
            if (!is_shut[hub] && isfinite(value))
                choose(lagrangian, hub);
        }
        lagrangian->holds_demand = true;
        lagrangian->bound = constant + value;
        lagrangian->linear_bound += constant;
    }
    FREE_ALL(is_shut, shut);
}

static bool lacks_capacity(const Lagrangian *lagrangian, const Node *node)
{
    int64_t lack = lagrangian->network->demand;
    for (size_t c = 0; c < lagrangian->chosen_count && lack > 0; c++)
        lack -= capacity_at(lagrangian->network, node, lagrangian->chosen[c]);
    return lack > 0;
}

double solve_lagrangian(Lagrangian *lagrangian, Node *node, const double *duals)
{
    const Network *network = lagrangian->network;
    Round round = {lagrangian, node, duals};
    const size_t threads = MIN(lagrangian->threads, 1 + node->arc_count / ARCS_PER_THREAD);
    for (size_t row = 0; row < network->instance->rows; row++)
        lagrangian->terms[row] = (RowTerms){duals[row], (double)network->instance->demands[row]};
    if (threads > 1)
        parallel_for(node->hub_count, HUBS_PER_JOB, threads, estimate_hubs, &round);
    else
        estimate_hubs(&round, 0, node->hub_count);
    lagrangian->bound = node->settled;
    for (size_t row = 0; row < network->instance->rows; row++)
        lagrangian->bound += node->owners[row] == NO_OWNER ? duals[row] : 0;
    const double constant = lagrangian->bound;
    lagrangian->chosen_count = lagrangian->row_count = 0;
    lagrangian->holds_demand = false;
    for (size_t kind = 0; kind < network->kinds.count; kind++)
        choose_of_kind(&round, kind);
    if (network->demand > 0 && isfinite(lagrangian->bound) && lacks_capacity(lagrangian, node))
        hold_demand(&round, constant);
    lagrangian->work += (double)(network->kinds.count * (node->arc_count + 25 * node->hub_count) +
                                 8 * network->instance->rows);
    return lagrangian->bound;
}

static double reduced_value(const Lagrangian *lagrangian, const Node *node, size_t hub)
{
    return lagrangian->option_values[hub].value -
           lagrangian->demand_dual * (double)capacity_at(lagrangian->network, node, hub);
}

double bound_with(const Lagrangian *lagrangian, const Node *node, size_t option, double value)
{
    const OptionValue *valued = &lagrangian->option_values[option];
    if (lagrangian->holds_demand)
        return isinf(valued->value) ? INFINITY
                                    : value - valued->value +
                                          fmax(lagrangian->bound,
                                               lagrangian->linear_bound +
                                                   (node->states[option] == OPEN
                                                        ? 0
                                                        : reduced_value(lagrangian, node, option)));
    return lagrangian->bound + value -
           (valued->is_chosen ? valued->value
                              : lagrangian->last_values[option % lagrangian->network->kinds.count]);
}

double bound_without(const Lagrangian *lagrangian, const Node *node, size_t option)
{
    if (lagrangian->holds_demand)
        return lagrangian->linear_bound - reduced_value(lagrangian, node, option);
    return lagrangian->bound - lagrangian->option_values[option].value +
           lagrangian->next_values[option % lagrangian->network->kinds.count];
}
