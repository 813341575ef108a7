#include "network.h"

#include "cluster/value.h"
#include "memory.h"

#include <math.h>

enum { SMALL_PROBLEM = 1000, KINDS_IF_LARGE = 3 };

static void measure_row(const void *context, size_t row, double *costs)
{
    const Problem *problem = context;
    distances_to_centers(problem, row, costs);
    for (size_t c = 0; c < center_count(problem); c++)
        costs[c] = cost_at(problem, row, costs[c]);
}

static Neighbours nearest_centers(const Network *network, size_t wanted, const Budget *budget)
{
    const Problem *problem = network->problem;
    const Distances *places = &problem->places;
    if (places->matrix.values || places->pair_weight || problem->sites.axes ||
        8 * wanted > center_count(problem))
        return nearest_by_rows(measure_row, problem, problem->rows, center_count(problem), wanted,
                               network->scale, budget);
    double weight = 0;
    for (size_t row = 0; row < problem->rows; row++)
        weight = fmax(weight, problem->weights[row]);
    const Neighbours near =
        nearest_points(places, problem->sites.count ? &problem->sites.places : places, wanted,
                       network->scale * weight, budget);
    for (size_t row = 0; near.lists && row < problem->rows; row++) {
        const double share = weight > 0 ? problem->weights[row] / weight : 0;
        for (Neighbour *center = near.lists + row * wanted;
             share < 1 && center < near.lists + (row + 1) * wanted; center++)
            center->distance = float_below(center->distance * share);
        near.horizons[row] = float_below(near.horizons[row] * share);
    }
    return near;
}

// A centre's own row needs no arc.
static void lay_arcs(const Problem *problem, const Neighbours *near, Node *node)
{
    const bool are_rows = problem->sites.count == 0;
    for (size_t pass = 0; pass < 2; pass++) {
        for (size_t row = 0; row < problem->rows; row++)
            for (const Neighbour *center = near->lists + row * near->wanted;
                 center < near->lists + (row + 1) * near->wanted; center++) {
                Hub *hub = &node->hubs[center->index];
                if (are_rows && center->index == row)
                    continue;
                if (pass == 1)
                    node->arcs[hub->end_arc] = (Neighbour){(uint32_t)row, center->distance};
                hub->end_arc++;
            }
        for (size_t c = 0; pass == 0 && c < node->hub_count; c++) {
            const uint32_t first = (uint32_t)node->arc_count;
            node->arc_count += node->hubs[c].end_arc;
            node->hubs[c] = (Hub){(uint32_t)c, first, first, are_rows ? problem->demands[c] : 0};
        }
    }
}

// One more centre would save about half the cost of a group; at these prices each centre of the
// plan earns just that.
static void guess_prices(Network *network, const Plan *plan, Node *node)
{
    const Problem *problem = network->problem;
    Buckets groups = buckets_of(plan->group_of, problem->rows, problem->k);
    double *distances = NEW(double, problem->rows);
    for (size_t g = 0; g < problem->k; g++) {
        const size_t *members = bucket_members(&groups, g), count = bucket_size(&groups, g);
        const double cost =
            count ? measure_group(problem, members, count, plan->centers[g], distances, NULL) : 0;
        const double earning =
            count ? fmax(cost / 2, fee_of(problem, plan->centers[g])) / (double)count : 0;
        double weight = 1e-300;
        for (size_t m = 0; m < count; m++)
            weight += problem->weights[members[m]] / (double)count;
        for (size_t m = 0; m < count; m++) {
            const size_t row = members[m];
            const double share = network->scale * earning * problem->weights[row] / weight;
            node->prices[row] = fmin(network->scale * cost_at(problem, row, distances[m]) + share,
                                     network->horizons[row]);
            network->paces[row] = share + 0.3;
        }
    }
    buckets_free(&groups);
    free(distances);
}

Node *lay_network(Network *network, const Problem *problem, const Plan *plan, double most_arcs,
                  const Budget *budget)
{
    const size_t rows = problem->rows, centers = center_count(problem);
    *network = (Network){
        .problem = problem,
        .kinds = kinds_of(problem, rows <= SMALL_PROBLEM ? SMALL_PROBLEM / 10 : KINDS_IF_LARGE),
        .scale = scalbn(1, -ilogb(plan->objective / (double)rows)),
        .paces = NEW(double, rows)};
    Neighbours near = nearest_centers(
        network, (size_t)CLAMP(most_arcs / (double)rows, 1, (double)centers), budget);
    if (!near.lists)
        return NULL;
    const size_t options = centers * network->kinds.count;
    Node *node = NEW(Node, 1);
    *node = (Node){.hubs = NEW(Hub, centers),
                   .hub_count = centers,
                   .arcs = NEW(Neighbour, rows * near.wanted),
                   .states = NEW(uint8_t, options),
                   .rates = NEW(float, options),
                   .owners = NEW(uint32_t, rows),
                   .prices = NEW(double, rows)};
    memset(node->owners, 0xff, rows * sizeof *node->owners);
    lay_arcs(problem, &near, node);
    network->horizons = near.horizons;
    free(near.lists);
    guess_prices(network, plan, node);
    return node;
}

void network_free(Network *network)
{
    kinds_free(&network->kinds);
    free(network->horizons);
    free(network->paces);
}

Node *copy_node(const Network *network, const Node *node)
{
    const size_t options = node->hub_count * network->kinds.count, rows = network->problem->rows;
    Node *copy = CLONE(node, 1);
    copy->hubs = CLONE(node->hubs, node->hub_count);
    copy->arcs = CLONE(node->arcs, node->arc_count);
    copy->states = CLONE(node->states, options);
    copy->rates = CLONE(node->rates, options);
    copy->owners = CLONE(node->owners, rows);
    copy->prices = CLONE(node->prices, rows);
    return copy;
}

size_t node_bytes(const Network *network, const Node *node)
{
    return node->hub_count * (sizeof(Hub) + 5 * network->kinds.count) +
           node->arc_count * sizeof(Neighbour) + 12 * network->problem->rows;
}

void free_node(void *node)
{
    Node *own = node;
    if (!own)
        return;
    free(own->hubs);
    free(own->arcs);
    free(own->states);
    free(own->rates);
    free(own->owners);
    free(own->prices);
    free(own);
}
