#include "fixing.h"

void open_option(const Network *network, Node *node, size_t option)
{
    const size_t kinds = network->kinds.count, center = node->hubs[option / kinds].center;
    memset(node->states + option / kinds * kinds, SHUT, kinds);
    node->states[option] = OPEN;
    if (!network->instance->sites.count)
        node->owners[center] = (uint32_t)center;
}

void take_arc(const Network *network, Node *node, size_t hub, size_t arc)
{
    const size_t row = node->arcs[arc].index;
    ASSERT(arc >= node->hubs[hub].first_arc && arc < node->hubs[hub].end_arc);
    node->owners[row] = node->hubs[hub].center;
    node->hubs[hub].load += network->instance->demands[row];
    node->settled += node->arcs[arc].distance;
}

static void bar_dear_arcs(const Lagrangian *lagrangian, Node *node, size_t hub, double cutoff)
{
    const Network *network = lagrangian->network;
    const size_t kinds = network->kinds.count;
    for (size_t a = node->hubs[hub].first_arc; a < node->hubs[hub].end_arc; a++) {
        const size_t row = node->arcs[a].index;
        const double loss = node->arcs[a].distance - node->duals[row];
        bool is_needed = false;
        for (size_t option = hub * kinds; option < (hub + 1) * kinds && !is_needed; option++) {
            const OptionValue *valued = &lagrangian->option_values[option];
            const double room_cost =
                node->capacity_duals[option] * (double)network->instance->demands[row];
            is_needed = node->states[option] != SHUT &&
                        bound_with(lagrangian, node, option,
                                   MAX(valued->value + MAX(loss, 0),
                                       valued->linear + loss + room_cost)) < cutoff;
        }
        if (!is_needed)
            bar_arc(node, a);
    }
}

bool apply_bound(const Lagrangian *lagrangian, Node *node, double cutoff)
{
    const Network *network = lagrangian->network;
    const size_t kinds = network->kinds.count;
    bool has_opened = false;
    for (size_t hub = 0; hub < node->hub_count; hub++) {
        for (size_t option = hub * kinds; option < (hub + 1) * kinds; option++) {
            const OptionValue *valued = &lagrangian->option_values[option];
            if (node->states[option] != FREE)
                continue;
            if (!valued->is_chosen &&
                !(bound_with(lagrangian, node, option, valued->value) < cutoff)) {
                node->states[option] = SHUT;
            } else if (valued->is_chosen && bound_without(lagrangian, node, option) >= cutoff) {
                open_option(network, node, option);
                has_opened = true;
            }
        }
        bar_dear_arcs(lagrangian, node, hub, cutoff);
    }
    return has_opened;
}

// The most room among the hub's options, or -1. Shuts those that have none.
static int64_t greatest_room(const Network *network, Node *node, size_t hub, bool *is_broken)
{
    const size_t kinds = network->kinds.count, center = node->hubs[hub].center;
    const bool is_taken = !network->instance->sites.count && node->owners[center] != NO_OWNER &&
                          node->owners[center] != center;
    int64_t greatest = -1;
    for (size_t option = hub * kinds; option < (hub + 1) * kinds; option++) {
        const int64_t room = is_taken ? -1 : room_of(network, node, option);
        *is_broken |= room < 0 && node->states[option] == OPEN;
        node->states[option] = room < 0 ? SHUT : node->states[option];
        greatest = node->states[option] == SHUT ? greatest : MAX(greatest, room);
    }
    return greatest;
}

// Counts the ways in which each row can still be served.
static bool compact_node(const Network *network, Node *node, double *shares, uint32_t *ways)
{
    const Instance *instance = network->instance;
    const size_t kinds = network->kinds.count;
    size_t hubs = 0, arcs = 0;
    bool is_broken = false;
    CLEAR(ways, instance->rows);
    for (size_t h = 0; h < node->hub_count; h++) {
        const int64_t room = greatest_room(network, node, h, &is_broken);
        if (room < 0)
            continue;
        const Hub hub = node->hubs[h];
        node->hubs[hubs] = (Hub){hub.center, (uint32_t)arcs, 0, hub.load};
        for (size_t a = hub.first_arc; a < hub.end_arc; a++) {
            const Neighbour arc = node->arcs[a];
            if (arc.distance >= 0 && node->owners[arc.index] == NO_OWNER &&
                instance->demands[arc.index] <= room) {
                node->arcs[arcs++] = arc;
                ways[arc.index]++;
            }
        }
        if (!instance->sites.count)
            ways[hub.center]++;
        for (size_t kind = 0; kind < kinds; kind++) {
            node->states[hubs * kinds + kind] = node->states[h * kinds + kind];
            node->capacity_duals[hubs * kinds + kind] = node->capacity_duals[h * kinds + kind];
            shares[hubs * kinds + kind] = shares[h * kinds + kind];
        }
        node->hubs[hubs++].end_arc = (uint32_t)arcs;
    }
    node->hub_count = hubs;
    node->arc_count = arcs;
    for (size_t row = 0; row < instance->rows; row++)
        is_broken |= ways[row] == 0 && node->owners[row] == NO_OWNER;
    return !is_broken;
}

// With no capacity, a row has no use for an arc that is no better than one to an open hub.
static void bar_outdone_arcs(const Network *network, Node *node)
{
    const size_t kinds = network->kinds.count;
    const Neighbour **best = NEW(const Neighbour *, network->instance->rows);
    for (size_t hub = 0; hub < node->hub_count; hub++) {
        if (!memchr(node->states + hub * kinds, OPEN, kinds))
            continue;
        for (const Neighbour *arc = node->arcs + node->hubs[hub].first_arc;
             arc < node->arcs + node->hubs[hub].end_arc; arc++)
            if (arc->distance >= 0 &&
                (!best[arc->index] || arc->distance < best[arc->index]->distance))
                best[arc->index] = arc;
    }
    for (size_t a = 0; a < node->arc_count; a++) {
        const Neighbour *arc = &node->arcs[a], *rival = best[arc->index];
        if (rival && rival != arc && arc->distance >= rival->distance)
            bar_arc(node, a);
    }
    free(best);
}

bool tidy_node(const Network *network, Node *node, double *shares)
{
    const size_t kinds = network->kinds.count;
    uint32_t *ways = NEW(uint32_t, network->instance->rows);
    bool is_possible = true;
    if (network->is_uncapacitated)
        bar_outdone_arcs(network, node);
    for (bool has_taken = true; has_taken;) {
        is_possible = compact_node(network, node, shares, ways);
        has_taken = false;
        for (size_t hub = 0; is_possible && hub < node->hub_count; hub++) {
            const bool is_open = memchr(node->states + hub * kinds, OPEN, kinds);
            for (size_t a = node->hubs[hub].first_arc; is_open && a < node->hubs[hub].end_arc; a++)
                if (ways[node->arcs[a].index] == 1) {
                    take_arc(network, node, hub, a);
                    has_taken = true;
                }
        }
    }
    free(ways);
    return is_possible;
}
