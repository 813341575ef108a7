// Decisions in a node: those that reduced costs force, and those that a branch makes.
#pragma once

#include "lagrangian.h"

void open_option(const Network *network, Node *node, size_t option);
// The hub must be open, and the arc one of its own.
void take_arc(const Network *network, Node *node, size_t hub, size_t arc);
// Reduced-cost fixing: opens or shuts the options, and drops the arcs, for which the relaxation
// leaves no choice in a plan below the cutoff. Returns whether it opened an option.
bool apply_bound(const Lagrangian *lagrangian, Node *node, double cutoff);
// Drops the hubs and arcs that are of no more use, and gives each row that has one arc left to
// that. `shares`, one for each option, move along. False if the node has no plan.
bool tidy_node(const Network *network, Node *node, double *shares);

static inline void bar_arc(Node *node, size_t arc)
{
    node->arcs[arc].distance = -1;
}
