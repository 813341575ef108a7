#include "branch_and_bound.h"

#include "base/memory.h"
#include "base/pipeline.h"

#include <math.h>

// Past this, the search goes deep first, which keeps few nodes.
static const double MOST_OPEN_BYTES = 1.5e8;

void open_branch(Tree *tree, Branch branch)
{
    const size_t place = tree->vacant_count ? tree->vacant[--tree->vacant_count] : tree->count++;
    RESERVE(tree->branches, tree->capacity, tree->count);
    tree->branches[place] = branch;
    tree->bytes += (double)branch.bytes;
    tree->opened++;
    heap_push(&tree->open, (Ranked){tree->bytes > MOST_OPEN_BYTES ? -(double)tree->opened
                                                                  : fmax(branch.bound, 0),
                                    place});
}

static Branch take_branch(Tree *tree)
{
    const size_t place = heap_pop(&tree->open).index;
    RESERVE(tree->vacant, tree->vacant_capacity, tree->vacant_count + 1);
    tree->vacant[tree->vacant_count++] = place;
    tree->bytes -= (double)tree->branches[place].bytes;
    return tree->branches[place];
}

void postpone(Dive *dive, Branch branch)
{
    RESERVE(dive->left, dive->left_capacity, dive->left_count + 1);
    dive->left[dive->left_count++] = branch;
}

typedef struct {
    Tree *tree;
    const Budget *budget;
    double cutoff, work, work_left;
    Dive dives[DIVES];
} Descent;

static bool prepare_dive(void *context, size_t slot)
{
    Descent *descent = context;
    Tree *tree = descent->tree;
    while (tree->open.count > 0 && descent->work_left > 0 && !budget_is_spent(descent->budget)) {
        const Branch branch = take_branch(tree);
        if (branch.bound < descent->cutoff) {
            descent->dives[slot] = (Dive){.node = branch.node,
                                          .cutoff = descent->cutoff,
                                          .most_work = descent->work / DIVES,
                                          .unsettled = INFINITY};
            return true;
        }
        tree->free_node(branch.node);
    }
    return false;
}

static void follow_dive(void *context, size_t slot, size_t worker)
{
    Descent *descent = context;
    descent->tree->dive(descent->tree->context, &descent->dives[slot], worker);
}

static void finish_dive(void *context, size_t slot)
{
    Descent *descent = context;
    Tree *tree = descent->tree;
    const Dive *dive = &descent->dives[slot];
    descent->cutoff = tree->collect(tree->context, dive->found);
    descent->work_left -= dive->work;
    tree->unsettled =
        tree->has_unsettled ? fmin(tree->unsettled, dive->unsettled) : dive->unsettled;
    tree->has_unsettled = true;
    for (size_t b = 0; b < dive->left_count; b++)
        open_branch(tree, dive->left[b]);
    tree->free_node(dive->node);
    free(dive->left);
}

double explore(Tree *tree, double work, const Budget *budget)
{
    Descent descent = {.tree = tree,
                       .budget = budget,
                       .cutoff = tree->collect(tree->context, NULL),
                       .work = work,
                       .work_left = work};
    pipeline_run(&(Pipeline){&descent, DIVES, prepare_dive, follow_dive, finish_dive},
                 budget->threads);
    double bound = tree->has_unsettled ? tree->unsettled : INFINITY;
    for (size_t b = 1; b <= tree->open.count; b++)
        bound = fmin(bound, tree->branches[tree->open.items[b].index].bound);
    return bound < descent.cutoff ? bound : INFINITY;
}

void tree_free(Tree *tree)
{
    while (tree->open.count > 0)
        tree->free_node(take_branch(tree).node);
    FREE_ALL(tree->open.items, tree->branches, tree->vacant);
}
