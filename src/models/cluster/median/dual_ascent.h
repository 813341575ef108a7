// Raises the bound of a node, and finds plans on the way.
#pragma once

#include "lagrangian.h"
#include "methods/volume.h"

typedef struct {
    Lagrangian lagrangian;
    const Budget *budget;
    Volume volume;
    double cutoff; // scaled; it falls with each plan found
    Plan found;
    double *shares; // how much of each option the relaxed plans have had
    double *doubts; // how often each row has had no centre, or several
    size_t *places; // room for rounding
    Ranked *links;
    size_t link_capacity;
} Ascent;

Ascent new_dual_ascent(const Network *network, size_t threads, const Budget *budget);
void dual_ascent_free(Ascent *ascent);
// Takes over a plan that fits, which lowers the cutoff if it is better.
void note_plan_found(Ascent *ascent, Plan *plan);
// Improves the node's duals and bound, and leaves the lagrangian at those duals. The steps shrink
// after `patience` that fail.
void raise_node_bound(Ascent *ascent, Node *node, size_t steps, size_t patience);
