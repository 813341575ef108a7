#include "partition_crossover.h"

#include "base/memory.h"
#include "base/sort.h"
#include "methods/union_find.h"
#include "models/cluster/objective.h"
#include "models/cluster/value.h"

#include <math.h>

// The components so far may use so many groups more or less than the receiver's.
enum { MOST_SURPLUS = 48, SURPLUSES = 2 * MOST_SURPLUS + 1 };

// What the donor's version would change.
typedef struct {
    double cost;
    int64_t groups;
    bool is_taken;
} Component;

// For the receiver's groups and then the donor's, the one that stands for its component. A site
// ties the groups that have it.
static size_t *find_components(const Instance *instance, Parent receiver, Parent donor)
{
    size_t *leaders = new_sequence(receiver.k + donor.k),
           *users = NEW(size_t, instance->sites.count);
    for (size_t row = 0; row < instance->rows; row++)
        unite(leaders, receiver.plan->group_of[row], receiver.k + donor.plan->group_of[row]);
    for (size_t g = 0; instance->sites.count && g < receiver.k + donor.k; g++) {
        const size_t site =
            g < receiver.k ? receiver.plan->centers[g] : donor.plan->centers[g - receiver.k];
        if (site != NONE && users[site])
            unite(leaders, g, users[site] - 1);
        if (site != NONE)
            users[site] = g + 1;
    }
    for (size_t g = 0; g < receiver.k + donor.k; g++)
        leaders[g] = leader_of(leaders, g);
    free(users);
    return leaders;
}

// Returns the number of groups in use.
static size_t add_groups(const Instance *instance, Parent side, const size_t *component_of,
                         int sign, Component *components)
{
    bool *is_counted = NEW(bool, side.k);
    size_t count = 0;
    for (const size_t *g = side.plan->group_of; g < side.plan->group_of + instance->rows; g++)
        if (!is_counted[*g]) {
            is_counted[*g] = true;
            components[component_of[*g]].cost += sign * side.costs[*g];
            components[component_of[*g]].groups += sign;
            count++;
        }
    free(is_counted);
    return count;
}

// A knapsack over the components that change the number of groups, of which `room` more may open.
static void choose_components(Component *components, size_t count, size_t room)
{
    size_t *uneven = NEW(size_t, count), items = 0;
    for (size_t p = 0; p < count; p++) {
        components[p].is_taken = components[p].groups == 0 && components[p].cost < 0;
        uneven[items] = p;
        items += components[p].groups != 0;
    }
    double *least = NEW(double, (items + 1) * SURPLUSES);
    for (int64_t s = 0; s < SURPLUSES; s++)
        least[s] = s == MOST_SURPLUS ? 0 : INFINITY;
    double *layer = least;
    for (size_t i = 0; i < items; i++, layer += SURPLUSES)
        for (int64_t s = 0, from = -components[uneven[i]].groups; s < SURPLUSES; s++, from++)
            layer[SURPLUSES + s] = from < 0 || from >= SURPLUSES
                                       ? layer[s]
                                       : fmin(layer[s], layer[from] + components[uneven[i]].cost);
    int64_t surplus = MOST_SURPLUS;
    for (int64_t s = 0; s <= MOST_SURPLUS + (int64_t)MIN(room, MOST_SURPLUS); s++)
        surplus = layer[s] < layer[surplus] ? s : surplus;
    for (size_t i = items; i-- > 0; layer -= SURPLUSES) {
        Component *component = &components[uneven[i]];
        component->is_taken = layer[surplus] < layer[surplus - SURPLUSES];
        surplus -= component->is_taken ? component->groups : 0;
    }
    FREE_ALL(uneven, least);
}

void partition_crossover(const Instance *instance, Parent receiver, Parent donor)
{
    const size_t all = receiver.k + donor.k;
    size_t *component_of = find_components(instance, receiver, donor), *names = NEW(size_t, all),
           count = 0;
    Component *components = NEW(Component, all);
    const size_t open = add_groups(instance, receiver, component_of, -1, components);
    add_groups(instance, donor, component_of + receiver.k, 1, components);
    choose_components(components, all, receiver.k - open);
    Plan plan = new_plan(instance);
    double *costs = NEW(double, receiver.k);
    plan.objective = 0;
    for (size_t row = 0; row < instance->rows; row++) {
        const bool is_taken = components[component_of[receiver.plan->group_of[row]]].is_taken;
        const Parent *side = is_taken ? &donor : &receiver;
        const size_t group = side->plan->group_of[row];
        size_t *name = &names[is_taken ? receiver.k + group : group];
        if (!*name) {
            plan.centers[count] = side->plan->centers[group];
            ASSERT(count < receiver.k);
            costs[count] = side->costs[group];
            plan.objective += costs[count];
            *name = ++count;
        }
        plan.group_of[row] = *name - 1;
    }
    plan_free(receiver.plan);
    *receiver.plan = plan;
    COPY(receiver.costs, costs, receiver.k);
    FREE_ALL(component_of, names, components, costs);
}

void recombine(const Instance *instance, Plan *best, Plan *other)
{
    if (!best->group_of || !other->group_of || instance->objective->aggregate != SUM ||
        !groups_are_alike(instance)) {
        keep_better(best, other);
        return;
    }
    const Parent receiver = {best, NEW(double, instance->k), instance->k},
                 donor = {other, NEW(double, instance->k), instance->k};
    value_plan(instance, best, receiver.costs);
    value_plan(instance, other, donor.costs);
    partition_crossover(instance, receiver, donor);
    FREE_ALL(receiver.costs, donor.costs);
    keep_better(best, other);
}
