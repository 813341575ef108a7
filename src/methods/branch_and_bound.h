// Best-first branch and bound on all cores, with the same result on any number of them.
#pragma once

#include "budget.h"
#include "heap.h"

// So many plunges are under way at a time, and workers are numbered below it.
enum { PLUNGES = 16 };

typedef struct {
    void *node;
    double bound;
    size_t bytes;
} Branch;

// A plunge follows one node down, and leaves its other branches for later.
typedef struct {
    void *node, *found; // the second is NULL, or a solution below the cutoff
    double cutoff, work, most_work;
    double unsettled; // a bound on what it could neither settle nor leave for later
    Branch *left;
    size_t left_count, left_capacity;
} Plunge;

// Start with the first four, and zeros.
typedef struct {
    void *context;
    void (*plunge)(void *context, Plunge *plunge, size_t worker);
    // Takes over what a plunge has found, if that is not NULL, and returns the cutoff.
    double (*collect)(void *context, void *found);
    void (*free_node)(void *node);

    Heap open; // places among the branches
    Branch *branches;
    size_t *vacant;
    size_t count, capacity, vacant_count, vacant_capacity, opened;
    double bytes;
    bool has_unsettled;
    double unsettled;
} Tree;

void open_branch(Tree *tree, Branch branch);
void postpone(Plunge *plunge, Branch branch);
// Goes on for about so much work. Returns a bound on all that is below the cutoff: infinity if
// there is nothing.
double explore(Tree *tree, double work, const Budget *budget);
void tree_free(Tree *tree);
