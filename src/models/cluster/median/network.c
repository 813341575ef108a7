#include "network.h"

#include "base/memory.h"
#include "scale.h"

#include <math.h>

enum { SMALL_PROBLEM = 1000, KINDS_IF_LARGE = 3 };

// Even the fewest arcs take this long to lay.
static const double SECONDS_PER_ROW = 2e-6;

typedef struct {
    const Instance *instance;
    Centers hubs;
} Layout;

static void measure_row(const void *context, size_t row, double *costs)
{
    const Layout *layout = context;
    double *distances = reallocate(NULL, center_count(layout->instance), sizeof *distances);
    distances_to_centers(layout->instance, row, distances);
    for (size_t h = 0; h < layout->hubs.count; h++)
        costs[h] = cost_at(layout->instance, row, distances[layout->hubs.list[h]]);
    free(distances);
}

static Neighbours nearest_hubs(const Network *network, Centers hubs, size_t wanted,
                               const Budget *budget)
{
    const Instance *instance = network->instance;
    const Distances *places = &instance->places;
    if (places->matrix.values || places->pair_weight || instance->sites.distances ||
        hubs.count < center_count(instance) || 8 * wanted > hubs.count)
        return nearest_by_rows(measure_row, &(Layout){instance, hubs}, instance->rows, hubs.count,
                               wanted, network->scale, budget);
    double weight = 0;
    for (size_t row = 0; row < instance->rows; row++)
        weight = fmax(weight, instance->weights[row]);
    const Neighbours near =
        nearest_points(places, instance->sites.count ? &instance->sites.places : places, wanted,
                       network->scale * weight, budget);
    for (size_t row = 0; near.lists && row < instance->rows; row++) {
        const double share = weight > 0 ? instance->weights[row] / weight : 0;
        for (Neighbour *center = near.lists + row * wanted;
             share < 1 && center < near.lists + (row + 1) * wanted; center++)
            center->distance = float_below(center->distance * share);
        near.horizons[row] = float_below(near.horizons[row] * share);
    }
    return near;
}

// A centre's own row needs no arc.
static void lay_arcs(const Instance *instance, Centers hubs, const Neighbours *near, Node *node)
{
    const bool are_rows = instance->sites.count == 0;
    for (size_t pass = 0; pass < 2; pass++) {
        for (size_t row = 0; row < instance->rows; row++)
            for (const Neighbour *center = near->lists + row * near->wanted;
                 center < near->lists + (row + 1) * near->wanted; center++) {
                Hub *hub = &node->hubs[center->index];
                if (are_rows && hubs.list[center->index] == row)
                    continue;
                if (pass == 1)
                    node->arcs[hub->end_arc] = (Neighbour){(uint32_t)row, center->distance};
                hub->end_arc++;
            }
        for (size_t c = 0; pass == 0 && c < node->hub_count; c++) {
            const uint32_t first = (uint32_t)node->arc_count;
            node->arc_count += node->hubs[c].end_arc;
            node->hubs[c] = (Hub){(uint32_t)hubs.list[c], first, first,
                                  are_rows ? instance->demands[hubs.list[c]] : 0};
        }
    }
}

static Node *new_root(const Network *network, Centers hubs, const Neighbours *near)
{
    const size_t rows = network->instance->rows, options = hubs.count * network->kinds.count;
    Node *node = NEW(Node, 1);
    *node = (Node){.hubs = NEW(Hub, hubs.count),
                   .hub_count = hubs.count,
                   .arcs = NEW(Neighbour, rows * near->wanted),
                   .states = NEW(uint8_t, options),
                   .capacity_duals = NEW(float, options),
                   .owners = NEW(uint32_t, rows),
                   .duals = NEW(double, rows)};
    memset(node->owners, 0xff, rows * sizeof *node->owners);
    lay_arcs(network->instance, hubs, near, node);
    return node;
}

Node *lay_network(Network *network, const Instance *instance, const Plan *plan, double most_arcs,
                  const WarmStart *warm_start, const Budget *budget)
{
    const size_t rows = instance->rows;
    *network = (Network){
        .instance = instance,
        .kinds = kinds_of(instance, rows <= SMALL_PROBLEM ? SMALL_PROBLEM / 10 : KINDS_IF_LARGE),
        .is_uncapacitated = is_uncapacitated(instance),
        .scale = warm_start ? warm_start->scale : scale_for(instance, plan),
        .step_scales = warm_start ? CLONE(warm_start->step_scales, rows) : NEW(double, rows)};
    if (network->kinds.count == 1 && !network->is_uncapacitated && charges_fees(instance))
        network->demand = total_demand(instance);
    size_t *all = new_sequence(center_count(instance));
    const Centers hubs = warm_start && warm_start->centers.count < center_count(instance)
                             ? warm_start->centers
                             : (Centers){all, center_count(instance)};
    const bool has_time = most_arcs > 0 &&
                          budget->deadline - clock_seconds() > SECONDS_PER_ROW * (double)rows &&
                          !budget_is_spent(budget);
    const Neighbours near =
        !has_time
            ? (Neighbours){0}
            : nearest_hubs(network, hubs,
                           (size_t)CLAMP(most_arcs / (double)rows, 1, (double)hubs.count), budget);
    Node *node = near.lists ? new_root(network, hubs, &near) : NULL;
    network->horizons = near.horizons;
    FREE_ALL(all, near.lists);
    if (node && !warm_start)
        guess_duals(instance, plan, network->scale, node->duals, network->step_scales);
    for (size_t row = 0; node && row < rows; row++)
        node->duals[row] =
            fmin((warm_start ? warm_start->duals : node->duals)[row], network->horizons[row]);
    return node;
}

void network_free(Network *network)
{
    kinds_free(&network->kinds);
    free(network->horizons);
    free(network->step_scales);
}

Node *copy_node(const Network *network, const Node *node)
{
    const size_t options = node->hub_count * network->kinds.count, rows = network->instance->rows;
    Node *copy = CLONE(node, 1);
    copy->hubs = CLONE(node->hubs, node->hub_count);
    copy->arcs = CLONE(node->arcs, node->arc_count);
    copy->states = CLONE(node->states, options);
    copy->capacity_duals = CLONE(node->capacity_duals, options);
    copy->owners = CLONE(node->owners, rows);
    copy->duals = CLONE(node->duals, rows);
    return copy;
}

size_t node_bytes(const Network *network, const Node *node)
{
    return node->hub_count * (sizeof(Hub) + 5 * network->kinds.count) +
           node->arc_count * sizeof(Neighbour) + 12 * network->instance->rows;
}

void free_node(void *node)
{
    Node *own = node;
    if (!own)
        return;
    FREE_ALL(own->hubs, own->arcs, own->states, own->capacity_duals, own->owners, own->duals, own);
}
