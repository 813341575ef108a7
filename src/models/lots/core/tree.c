#include "tree.h"

#include "lagrangian.h"
#include "methods/branch_and_bound.h"
#include "models/lots/allocation/allocate.h"

#include <math.h>

enum { STEPS_PER_NODE = 30 };

// A node whose gap has shrunk to this share gets more steps before it branches.
static const double PROMISING = 0.7;

typedef struct {
    const Core *core;
    const Budget *budget;
    Plan *best;
    Ascent ascents[PLUNGES]; // one for each worker
} Explorer;

double try_lots(const Core *core, const size_t *lots, size_t count, double cutoff,
                const Budget *budget, Plan *found, double *work)
{
    Lot *chosen = pick_lots(&core->lots, lots, count);
    Allocation allocation = allocate_lots(core->instance, chosen, count, NULL, cutoff, budget);
    keep_closer(found, &allocation.plan);
    *work += allocation.work;
    free(chosen);
    return allocation.bound;
}

static void settle_leaf(Plunge *plunge, Ascent *ascent, size_t count)
{
    const Core *core = ascent->core;
    const Node *node = plunge->node;
    if (count == 0)
        return;
    const double bound = try_lots(core, node->lots, count, plunge->cutoff, ascent->budget,
                                  plunge->found, &ascent->work);
    plunge->cutoff = fmin(plunge->cutoff, cutoff_of(core->instance, plunge->found));
    plunge->unsettled = MIN(plunge->unsettled, MAX(bound, node->bound));
}

// Drops each lot that would lift the bound to the cutoff, and fixes each whose loss would. The
// free lots are left in order of their savings. Returns whether any was fixed.
static bool reduce(Node *node, const Ascent *ascent, double cutoff)
{
    const Ranked *savings = ascent->savings;
    const size_t count = node->count - node->fixed, before = node->fixed;
    const size_t wanted = room_in(ascent->core, node);
    // What a lot that comes in displaces, and what takes the place of one that goes.
    const double last = MIN(savings[wanted - 1].key, 0),
                 next = wanted < count ? MIN(savings[wanted].key, 0) : 0;
    const double room = cutoff - ascent->bound;
    node->count = before;
    for (size_t l = 0; l < count && savings[l].key - last < room; l++) {
        node->lots[node->count++] = savings[l].index;
        node->fixed += l < wanted && next - savings[l].key >= room;
    }
    return node->fixed > before;
}

static void exchange(Node *node, size_t a, size_t b)
{
    const size_t lot = node->lots[a];
    node->lots[a] = node->lots[b];
    node->lots[b] = lot;
}

// With one lot left to choose, the best is tried until the bound stops that. With fees, so is none.
static void try_last_lots(Plunge *plunge, Ascent *ascent)
{
    Node *node = plunge->node;
    const size_t count = node->count - node->fixed;
    const Ranked *savings = ascent->savings;
    const double best_key = MIN(savings->key, 0);
    if (has_fees(&ascent->core->instance->rules) && ascent->bound - best_key < plunge->cutoff)
        settle_leaf(plunge, ascent, node->fixed);
    for (size_t l = 0; l < count; l++) {
        node->bound = fmax(node->bound, ascent->bound + savings[l].key - best_key);
        if (node->bound >= plunge->cutoff)
            return;
        if (ascent->work > PLUNGES * plunge->most_work || budget_is_spent(ascent->budget)) {
            plunge->unsettled = MIN(plunge->unsettled, node->bound);
            return;
        }
        node->lots[node->fixed] = savings[l].index;
        settle_leaf(plunge, ascent, node->fixed + 1);
    }
}

static Branch branch_of(Node node, size_t stride)
{
    return (Branch){CLONE(&node, 1), node.bound,
                    stride * sizeof *node.duals + node.count * sizeof *node.lots};
}

// On the lot that the relaxed plan has most of.
static void branch(Plunge *plunge, const Ascent *ascent)
{
    Node *node = plunge->node;
    size_t chosen = node->fixed;
    for (size_t l = node->fixed; l < node->count; l++)
        if (ascent->shares[node->lots[l]] > ascent->shares[node->lots[chosen]])
            chosen = l;
    exchange(node, chosen, node->count - 1);
    const size_t stride = ascent->core->instance->stride;
    Node without = copy_lot_node(node, stride);
    without.count--;
    postpone(plunge, branch_of(without, stride));
    exchange(node, node->fixed++, node->count - 1);
}

// With no fees, it never hurts to have all lots that are left.
static bool is_leaf(const LotRules *rules, const Node *node)
{
    return node->fixed == rules->k || node->count <= (has_fees(rules) ? node->fixed : rules->k);
}

static void follow_plunge(void *context, Plunge *plunge, size_t worker)
{
    Explorer *explorer = context;
    Ascent *ascent = &explorer->ascents[worker];
    if (!ascent->core)
        *ascent = new_lot_ascent(explorer->core, explorer->budget);
    Node *node = plunge->node;
    const LotRules *rules = &explorer->core->instance->rules;
    const size_t k = rules->k, stride = explorer->core->instance->stride;
    ascent->work = 0;
    plunge->found = NEW(Plan, 1);
    while (node->bound < plunge->cutoff) {
        if (is_leaf(rules, node)) {
            settle_leaf(plunge, ascent, MIN(node->count, k));
            break;
        }
        if (ascent->work > plunge->most_work || budget_is_spent(explorer->budget)) {
            postpone(plunge, branch_of(copy_lot_node(node, stride), stride));
            break;
        }
        const double gap = plunge->cutoff - node->bound;
        raise_lot_bound(ascent, node, plunge->cutoff, STEPS_PER_NODE);
        if (node->bound >= plunge->cutoff)
            break;
        if (node->fixed + 1 == k) {
            try_last_lots(plunge, ascent);
            break;
        }

        const bool has_fixed = reduce(node, ascent, plunge->cutoff);
        if (!has_fixed && !is_leaf(rules, node) && plunge->cutoff - node->bound > PROMISING * gap)
            branch(plunge, ascent);
    }
    plunge->work = ascent->work;
}

static double collect(void *context, void *found)
{
    const Explorer *explorer = context;
    if (found)
        keep_closer(explorer->best, found);
    free(found);
    return cutoff_of(explorer->core->instance, explorer->best);
}

static void free_node(void *node)
{
    lot_node_free(node);
    free(node);
}

double explore_core(const Core *core, const float *duals, double work, const Budget *budget,
                    Plan *best)
{
    Explorer explorer = {.core = core, .budget = budget, .best = best};
    Tree tree = {
        .context = &explorer, .plunge = follow_plunge, .collect = collect, .free_node = free_node};
    open_branch(&tree, branch_of(root_node(core, duals), core->instance->stride));
    const double bound = explore(&tree, work, budget);
    tree_free(&tree);
    for (size_t worker = 0; worker < PLUNGES; worker++)
        lot_ascent_free(&explorer.ascents[worker]);
    return bound;
}
