#include "partition_crossover.h"

#include "base/memory.h"
#include "models/cluster/value.h"

#include <math.h>

// The patches so far may use so many groups more or less than the stock's.
enum { MOST_SURPLUS = 48, SURPLUSES = 2 * MOST_SURPLUS + 1 };

// What the donor's version would change.
typedef struct {
    double cost;
    int64_t groups;
    bool is_taken;
} Patch;

static size_t leader_of(size_t *leaders, size_t group)
{
    while (leaders[group] != group)
        group = leaders[group] = leaders[leaders[group]];
    return group;
}

static void join(size_t *leaders, size_t a, size_t b)
{
    const size_t leader = leader_of(leaders, b);
    leaders[leader_of(leaders, a)] = leader;
}

// For the stock's groups and then the donor's, the one that stands for its patch. A site ties the
// groups that have it.
static size_t *find_patches(const Problem *problem, Stock stock, Stock donor)
{
    size_t *leaders = new_sequence(stock.k + donor.k), *users = NEW(size_t, problem->sites.count);
    for (size_t row = 0; row < problem->rows; row++)
        join(leaders, stock.plan->group_of[row], stock.k + donor.plan->group_of[row]);
    for (size_t g = 0; problem->sites.count && g < stock.k + donor.k; g++) {
        const size_t site = g < stock.k ? stock.plan->centers[g] : donor.plan->centers[g - stock.k];
        if (site != NONE && users[site])
            join(leaders, g, users[site] - 1);
        if (site != NONE)
            users[site] = g + 1;
    }
    for (size_t g = 0; g < stock.k + donor.k; g++)
        leaders[g] = leader_of(leaders, g);
    free(users);
    return leaders;
}

// Returns the number of groups in use.
static size_t add_groups(const Problem *problem, Stock side, const size_t *patch_of, int sign,
                         Patch *patches)
{
    bool *is_counted = NEW(bool, side.k);
    size_t count = 0;
    for (const size_t *g = side.plan->group_of; g < side.plan->group_of + problem->rows; g++)
        if (!is_counted[*g]) {
            is_counted[*g] = true;
            patches[patch_of[*g]].cost += sign * side.costs[*g];
            patches[patch_of[*g]].groups += sign;
            count++;
        }
    free(is_counted);
    return count;
}

// A knapsack over the patches that change the number of groups, of which `room` more may open.
static void choose_patches(Patch *patches, size_t count, size_t room)
{
    size_t *uneven = NEW(size_t, count), items = 0;
    for (size_t p = 0; p < count; p++) {
        patches[p].is_taken = patches[p].groups == 0 && patches[p].cost < 0;
        uneven[items] = p;
        items += patches[p].groups != 0;
    }
    double *least = NEW(double, (items + 1) * SURPLUSES);
    for (int64_t s = 0; s < SURPLUSES; s++)
        least[s] = s == MOST_SURPLUS ? 0 : INFINITY;
    double *layer = least;
    for (size_t i = 0; i < items; i++, layer += SURPLUSES)
        for (int64_t s = 0, from = -patches[uneven[i]].groups; s < SURPLUSES; s++, from++)
            layer[SURPLUSES + s] = from < 0 || from >= SURPLUSES
                                       ? layer[s]
                                       : fmin(layer[s], layer[from] + patches[uneven[i]].cost);
    int64_t surplus = MOST_SURPLUS;
    for (int64_t s = 0; s <= MOST_SURPLUS + (int64_t)MIN(room, MOST_SURPLUS); s++)
        surplus = layer[s] < layer[surplus] ? s : surplus;
    for (size_t i = items; i-- > 0; layer -= SURPLUSES) {
        Patch *patch = &patches[uneven[i]];
        patch->is_taken = layer[surplus] < layer[surplus - SURPLUSES];
        surplus -= patch->is_taken ? patch->groups : 0;
    }
    FREE_ALL(uneven, least);
}

void graft(const Problem *problem, Stock stock, Stock donor)
{
    const size_t all = stock.k + donor.k;
    size_t *patch_of = find_patches(problem, stock, donor), *names = NEW(size_t, all), count = 0;
    Patch *patches = NEW(Patch, all);
    const size_t open = add_groups(problem, stock, patch_of, -1, patches);
    add_groups(problem, donor, patch_of + stock.k, 1, patches);
    choose_patches(patches, all, stock.k - open);
    Plan plan = new_plan(problem);
    double *costs = NEW(double, stock.k);
    plan.objective = 0;
    for (size_t row = 0; row < problem->rows; row++) {
        const bool is_taken = patches[patch_of[stock.plan->group_of[row]]].is_taken;
        const Stock *side = is_taken ? &donor : &stock;
        const size_t group = side->plan->group_of[row];
        size_t *name = &names[is_taken ? stock.k + group : group];
        if (!*name) {
            plan.centers[count] = side->plan->centers[group];
            plan.objective += costs[count] = side->costs[group];
            *name = ++count;
        }
        plan.group_of[row] = *name - 1;
    }
    plan_free(stock.plan);
    *stock.plan = plan;
    COPY(stock.costs, costs, stock.k);
    FREE_ALL(patch_of, names, patches, costs);
}

void keep_best_patches(const Problem *problem, Plan *best, Plan *other)
{
    if (!best->group_of || !other->group_of || problem->objective == DIAMETER ||
        !groups_are_alike(problem)) {
        keep_better(best, other);
        return;
    }
    const Stock stock = {best, NEW(double, problem->k), problem->k},
                donor = {other, NEW(double, problem->k), problem->k};
    value_plan(problem, best, stock.costs);
    value_plan(problem, other, donor.costs);
    graft(problem, stock, donor);
    FREE_ALL(stock.costs, donor.costs);
    keep_better(best, other);
}
