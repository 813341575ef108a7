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

void postpone(Plunge *plunge, Branch branch)
{
    RESERVE(plunge->left, plunge->left_capacity, plunge->left_count + 1);
    plunge->left[plunge->left_count++] = branch;
}

typedef struct {
    Tree *tree;
    const Budget *budget;
    double cutoff, work, work_left;
    Plunge plunges[PLUNGES];
} Exploration;

static bool prepare_plunge(void *context, size_t slot)
{
    Exploration *exploration = context;
    Tree *tree = exploration->tree;
    while (tree->open.count > 0 && exploration->work_left > 0 &&
           !budget_is_spent(exploration->budget)) {
        const Branch branch = take_branch(tree);
        if (branch.bound < exploration->cutoff) {
            exploration->plunges[slot] = (Plunge){.node = branch.node,
                                                  .cutoff = exploration->cutoff,
                                                  .most_work = exploration->work / PLUNGES,
                                                  .unsettled = INFINITY};
            return true;
        }
        tree->free_node(branch.node);
    }
    return false;
}

static void follow_plunge(void *context, size_t slot, size_t worker)
{
    Exploration *exploration = context;
    exploration->tree->plunge(exploration->tree->context, &exploration->plunges[slot], worker);
}

static void finish_plunge(void *context, size_t slot)
{
    Exploration *exploration = context;
    Tree *tree = exploration->tree;
    const Plunge *plunge = &exploration->plunges[slot];
    exploration->cutoff = tree->collect(tree->context, plunge->found);
    exploration->work_left -= plunge->work;
    tree->unsettled =
        tree->has_unsettled ? fmin(tree->unsettled, plunge->unsettled) : plunge->unsettled;
    tree->has_unsettled = true;
    for (size_t b = 0; b < plunge->left_count; b++)
        open_branch(tree, plunge->left[b]);
    tree->free_node(plunge->node);
    free(plunge->left);
}

double explore(Tree *tree, double work, const Budget *budget)
{
    Exploration exploration = {.tree = tree,
                               .budget = budget,
                               .cutoff = tree->collect(tree->context, NULL),
                               .work = work,
                               .work_left = work};
    pipeline_run(&(Pipeline){&exploration, PLUNGES, prepare_plunge, follow_plunge, finish_plunge},
                 budget->threads);
    double bound = tree->has_unsettled ? tree->unsettled : INFINITY;
    for (size_t b = 1; b <= tree->open.count; b++)
        bound = fmin(bound, tree->branches[tree->open.items[b].index].bound);
    return bound < exploration.cutoff ? bound : INFINITY;
}

void tree_free(Tree *tree)
{
    while (tree->open.count > 0)
        tree->free_node(take_branch(tree).node);
    FREE_ALL(tree->open.items, tree->branches, tree->vacant);
}
