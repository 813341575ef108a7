// A customizable contraction hierarchy (Dibbelt, Strasser and Wagner, 2016). One node after another
// is contracted, which leaves shortcuts among its neighbours. Some shortest path between any two
// nodes then leads first up that order, and then down. So one pass up from several sources, and one
// down to the targets, give all their distances (RPHAST: Delling, Goldberg and Werneck, 2011).
#pragma once

#include "graph.h"

enum { SOURCES = 8 };

// All zeros is none.
typedef struct {
    Graph upward;  // its nodes are ranks, and each has arcs to higher ones, in order
    size_t *ranks; // of the graph's nodes
} Hierarchy;

// None if it would have more arcs than this.
Hierarchy contract_graph(const Graph *graph, const size_t *order, double most_arcs);
void hierarchy_free(const Hierarchy *hierarchy);

// The ranks that lie above these nodes, or are theirs, from the highest down.
Nodes ranks_above(const Hierarchy *hierarchy, Nodes nodes);

// The distances from all sources to one node.
typedef struct {
    double from[SOURCES];
} SweptNode;

// Room for one thread. All zeros is ready.
typedef struct {
    SweptNode *nodes; // by rank
    bool *is_above;   // the sources
} Sweep;

// From at most SOURCES nodes, to the ranks that `ranks_above` has listed.
void sweep_hierarchy(const Hierarchy *hierarchy, Nodes sources, Nodes ranks, Sweep *sweep);
void sweep_free(const Sweep *sweep);
