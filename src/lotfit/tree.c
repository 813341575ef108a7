#include "tree.h"

#include "allocate.h"
#include "heap.h"
#include "pipeline.h"
#include "relax.h"

#include <math.h>

enum { WINDOW = 16, STEPS_PER_NODE = 30 };

// A node whose gap has shrunk to this share gets more steps before it branches.
static const double PROMISING = 0.7;
// Past this, the search goes deep first, which keeps few nodes.
static const double MOST_OPEN_BYTES = 1e8;

// A job follows one node down, always into the lot that it branches on, and leaves the rest.
typedef struct {
    Node node;
    double cutoff, unsettled; // the second bounds what the knapsack had to leave open
    double most_work;
    Plan found;
    Node *siblings;
    size_t sibling_count, sibling_capacity;
} Dive;

typedef struct {
    const Core *core;
    const Budget *budget;
    Plan *best;
    Heap open; // places among the nodes
    Node *nodes;
    size_t *vacant; // places to use again
    size_t node_count, node_capacity, vacant_count, vacant_capacity, opened;
    double work, work_left, unsettled;
    Dive dives[WINDOW];
    Ascent ascents[WINDOW]; // one for each worker
    double works[WINDOW];
} Tree;

double try_lots(const Core *core, const size_t *lots, size_t count, double cutoff,
                const Budget *budget, Plan *found, double *work)
{
    Lot *chosen = pick_lots(&core->lots, lots, count);
    Allocation allocation = allocate_lots(core->problem, chosen, count, NULL, cutoff, budget);
    keep_better(found, &allocation.plan);
    *work += allocation.work;
    free(chosen);
    return allocation.bound;
}

static void settle_leaf(Dive *dive, Ascent *ascent, size_t count)
{
    const Core *core = ascent->core;
    const double bound = try_lots(core, dive->node.lots, count, dive->cutoff, ascent->budget,
                                  &dive->found, &ascent->work);
    dive->cutoff = fmin(dive->cutoff, cutoff_of(core->problem, &dive->found));
    dive->unsettled = MIN(dive->unsettled, MAX(bound, dive->node.bound));
}

// Drops each lot that would lift the bound to the cutoff, and fixes each whose loss would. The
// free lots are left in order of their savings. Returns whether any was fixed.
static bool reduce(Node *node, const Ascent *ascent, double cutoff)
{
    const Ranked *savings = ascent->savings;
    const size_t count = node->count - node->fixed, before = node->fixed;
    const size_t wanted = ascent->core->problem->rules.k - before;
    const double room = cutoff - ascent->bound;
    node->count = before;
    for (size_t l = 0; l < count && savings[l].key - savings[wanted - 1].key < room; l++) {
        node->lots[node->count++] = savings[l].index;
        node->fixed += l < wanted && savings[wanted].key - savings[l].key >= room;
    }
    return node->fixed > before;
}

static void exchange(Node *node, size_t a, size_t b)
{
    const size_t lot = node->lots[a];
    node->lots[a] = node->lots[b];
    node->lots[b] = lot;
}

// With one lot left to choose, the best is tried until the bound stops that.
static void try_last_lots(Dive *dive, Ascent *ascent)
{
    Node *node = &dive->node;
    const size_t count = node->count - node->fixed;
    const Ranked *savings = ascent->savings;
    for (size_t l = 0; l < count; l++) {
        node->bound = fmax(node->bound, ascent->bound + savings[l].key - savings->key);
        if (node->bound >= dive->cutoff)
            return;
        if (ascent->work > WINDOW * dive->most_work || budget_is_spent(ascent->budget)) {
            dive->unsettled = MIN(dive->unsettled, node->bound);
            return;
        }
        node->lots[node->fixed] = savings[l].index;
        settle_leaf(dive, ascent, node->fixed + 1);
    }
}

static Node *postpone(Dive *dive, size_t stride)
{
    RESERVE(dive->siblings, dive->sibling_capacity, dive->sibling_count + 1);
    dive->siblings[dive->sibling_count] = copy_node(&dive->node, stride);
    return &dive->siblings[dive->sibling_count++];
}

// On the lot that the relaxed plan has most of.
static void branch(Dive *dive, const Ascent *ascent)
{
    Node *node = &dive->node;
    size_t chosen = node->fixed;
    for (size_t l = node->fixed; l < node->count; l++)
        if (ascent->shares[node->lots[l]] > ascent->shares[node->lots[chosen]])
            chosen = l;
    exchange(node, chosen, node->count - 1);
    postpone(dive, ascent->core->problem->stride)->count--;
    exchange(node, node->fixed++, node->count - 1);
}

static void follow_dive(void *context, size_t slot, size_t worker)
{
    Tree *tree = context;
    Dive *dive = &tree->dives[slot];
    Ascent *ascent = &tree->ascents[worker];
    if (!ascent->core)
        *ascent = new_ascent(tree->core, tree->budget);
    Node *node = &dive->node;
    const size_t k = tree->core->problem->rules.k;
    ascent->work = 0;
    while (node->bound < dive->cutoff) {
        if (node->count <= k || node->fixed == k) {
            settle_leaf(dive, ascent, MIN(node->count, k));
            break;
        }
        if (ascent->work > dive->most_work || budget_is_spent(tree->budget)) {
            postpone(dive, tree->core->problem->stride);
            break;
        }
        const double gap = dive->cutoff - node->bound;
        ascend(ascent, node, dive->cutoff, STEPS_PER_NODE);
        if (node->bound >= dive->cutoff)
            break;
        if (node->fixed + 1 == k) {
            try_last_lots(dive, ascent);
            break;
        }

        const bool has_fixed = reduce(node, ascent, dive->cutoff);
        if (!has_fixed && node->count > k && dive->cutoff - node->bound > PROMISING * gap)
            branch(dive, ascent);
    }
    tree->works[slot] = ascent->work;
}

static void open_node(Tree *tree, Node node)
{
    const size_t place =
        tree->vacant_count ? tree->vacant[--tree->vacant_count] : tree->node_count++;
    RESERVE(tree->nodes, tree->node_capacity, tree->node_count);
    tree->nodes[place] = node;
    const size_t bytes =
        tree->core->problem->stride * sizeof *node.bids + node.count * sizeof *node.lots;
    const bool is_crowded = (double)(tree->open.count * bytes) > MOST_OPEN_BYTES;
    tree->opened++;
    heap_push(&tree->open,
              (Ranked){is_crowded ? -(double)tree->opened : fmax(node.bound, 0), place});
}

static Node take_node(Tree *tree)
{
    const size_t place = heap_pop(&tree->open).index;
    RESERVE(tree->vacant, tree->vacant_capacity, tree->vacant_count + 1);
    tree->vacant[tree->vacant_count++] = place;
    return tree->nodes[place];
}

static bool prepare_dive(void *context, size_t slot)
{
    Tree *tree = context;
    if (tree->open.count == 0 || tree->work_left <= 0 || budget_is_spent(tree->budget))
        return false;
    Dive *dive = &tree->dives[slot];
    dive->node = take_node(tree);
    dive->cutoff = cutoff_of(tree->core->problem, tree->best);
    dive->unsettled = INFINITY;
    dive->most_work = tree->work / WINDOW;
    dive->sibling_count = 0;
    return true;
}

static void finish_dive(void *context, size_t slot)
{
    Tree *tree = context;
    Dive *dive = &tree->dives[slot];
    keep_better(tree->best, &dive->found);
    tree->work_left -= tree->works[slot];
    tree->unsettled = MIN(tree->unsettled, dive->unsettled);
    for (size_t s = 0; s < dive->sibling_count; s++)
        open_node(tree, dive->siblings[s]);
    node_free(&dive->node);
}

double explore_core(const Core *core, const float *bids, double work, const Budget *budget,
                    Plan *best)
{
    Tree tree = {.core = core,
                 .budget = budget,
                 .best = best,
                 .work = work,
                 .work_left = work,
                 .unsettled = INFINITY};
    open_node(&tree, root_node(core, bids));
    pipeline_run(&(Pipeline){&tree, WINDOW, prepare_dive, follow_dive, finish_dive},
                 budget->threads);
    double bound = tree.unsettled;
    while (tree.open.count > 0) {
        Node node = take_node(&tree);
        bound = MIN(bound, node.bound);
        node_free(&node);
    }
    for (size_t slot = 0; slot < WINDOW; slot++) {
        ascent_free(&tree.ascents[slot]);
        free(tree.dives[slot].siblings);
    }
    free(tree.open.items);
    free(tree.nodes);
    free(tree.vacant);
    return bound < cutoff_of(core->problem, best) ? bound : INFINITY;
}
