// Orders in which the nodes of a graph can be contracted with few shortcuts.
#pragma once

#include "geo/plane.h"
#include "graph.h"

// Always the node with the fewest neighbours. NULL once it has taken more steps or shortcuts than
// this.
size_t *minimum_degree_order(const Graph *graph, double most_steps, double most_shortcuts);
// Nested dissection (George, 1973): the nodes along a straight cut come after the two halves.
size_t *nested_dissection_order(const Graph *graph, const Point *positions);
