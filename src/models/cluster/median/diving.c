#include "diving.h"

#include "base/memory.h"
#include "fixing.h"
#include "models/cluster/value.h"

#include <math.h>

enum { PATIENCE = 5, MOST_ROUNDS = 100 };

// The steps aim at least this share above the bound, even past the best plan.
static const double HEADROOM = 0.002;
static const double SURE_SHARE = 0.9, OPENED_PART = 0.2, NOISE = 0.3;

// Whether the hub wants mostly rows that no hub before it has claimed. If so, it claims them.
static bool claim_rows(const Ascent *ascent, const Node *node, size_t option, bool *is_claimed)
{
    const Network *network = ascent->lagrangian.network;
    const Hub *hub = &node->hubs[option / network->kinds.count];
    const bool is_row = network->instance->sites.count == 0;
    if (is_row && is_claimed[hub->center])
        return false;
    for (size_t pass = 0; pass < 2; pass++)
        for (const Neighbour *arc = node->arcs + hub->first_arc; arc < node->arcs + hub->end_arc;
             arc++) {
            const bool is_wanted =
                arc->distance +
                    node->capacity_duals[option] * (double)network->instance->demands[arc->index] <
                node->duals[arc->index];
            if (pass == 0 && is_wanted && is_claimed[arc->index] &&
                ascent->shares[option] < SURE_SHARE)
                return false;
            is_claimed[arc->index] |= pass == 1 && is_wanted;
        }
    if (is_row)
        is_claimed[hub->center] = true;
    return true;
}

// Opens a part of what is left to open. False if the lagrangian wants no more.
static bool open_likeliest(const Ascent *ascent, Node *node, Rng *rng)
{
    const Lagrangian *lagrangian = &ascent->lagrangian;
    const Kinds *kinds = &lagrangian->network->kinds;
    Ranked *options = NEW(Ranked, node->hub_count * kinds->count);
    size_t *opened = NEW(size_t, kinds->count), count = 0, left = lagrangian->chosen_count;
    bool *is_claimed = NEW(bool, lagrangian->network->instance->rows);
    for (size_t option = 0; option < node->hub_count * kinds->count; option++) {
        opened[option % kinds->count] += node->states[option] == OPEN;
        left -= node->states[option] == OPEN;
        if (node->states[option] == FREE && ascent->shares[option] > 0)
            options[count++] =
                (Ranked){-ascent->shares[option] * (1 + NOISE * rng_unit(rng)), option};
    }
    sort_ranked(options, count);
    size_t taken = 0;
    for (size_t o = 0; o < count && (double)taken < OPENED_PART * (double)left; o++) {
        const size_t option = options[o].index, kind = option % kinds->count;
        if (node->states[option] == FREE && opened[kind] < bucket_size(&kinds->groups, kind) &&
            claim_rows(ascent, node, option, is_claimed)) {
            open_option(lagrangian->network, node, option);
            opened[kind]++;
            taken++;
        }
    }
    FREE_ALL(options, opened, is_claimed);
    return taken > 0;
}

// A row's cost counts the room that it takes, at the capacity's dual. One with no arc left joins
// any group.
Plan plan_of_node(const Network *network, const Node *node)
{
    const Instance *instance = network->instance;
    const size_t kinds = network->kinds.count;
    Plan plan = new_plan(instance);
    size_t *used = NEW(size_t, kinds), group = NONE;
    double *least = NEW(double, instance->rows);
    size_t *group_at = NEW(size_t, center_count(instance));
    for (size_t row = 0; row < instance->rows; row++)
        least[row] = INFINITY;
    for (size_t option = 0; option < node->hub_count * kinds; option++) {
        if (node->states[option] != OPEN)
            continue;
        const Hub *hub = &node->hubs[option / kinds];
        group = bucket_members(&network->kinds.groups, option % kinds)[used[option % kinds]++];
        plan.centers[group] = hub->center;
        group_at[hub->center] = group;
        for (const Neighbour *arc = node->arcs + hub->first_arc; arc < node->arcs + hub->end_arc;
             arc++) {
            const double cost = arc->distance + node->capacity_duals[option] *
                                                    (double)instance->demands[arc->index];
            plan.group_of[arc->index] =
                cost < least[arc->index] ? group : plan.group_of[arc->index];
            least[arc->index] = MIN(cost, least[arc->index]);
        }
        if (!instance->sites.count) {
            plan.group_of[hub->center] = group;
            least[hub->center] = -1;
        }
    }
    for (size_t row = 0; row < instance->rows; row++)
        plan.group_of[row] = node->owners[row] != NO_OWNER ? group_at[node->owners[row]]
                             : isinf(least[row])           ? group
                                                           : plan.group_of[row];
    if (group == NONE)
        plan_free(&plan);
    else
        value_plan(instance, &plan, NULL);
    FREE_ALL(used, least, group_at);
    return plan;
}

Plan dive_for_centers(Ascent *ascent, const Node *root, size_t steps, Rng *rng)
{
    const Network *network = ascent->lagrangian.network;
    Node *node = copy_node(network, root);
    const double cutoff = ascent->cutoff;
    size_t round = 0;
    do {
        ascent->cutoff = fmax(cutoff, node->bound * (1 + HEADROOM));
        raise_node_bound(ascent, node, steps, PATIENCE);
    } while (!budget_is_spent(ascent->budget) && round++ < MOST_ROUNDS &&
             open_likeliest(ascent, node, rng));
    const Plan plan = budget_is_spent(ascent->budget) ? (Plan){0} : plan_of_node(network, node);
    free_node(node);
    return plan;
}
