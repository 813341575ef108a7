// The pieces of a graph. Each node gets its piece's number, which is below the number of nodes.
#pragma once

#include "graph.h"

// Nodes share a piece if each can be reached from the other.
size_t *strong_components(const Graph *graph);
// The same if all edges led both ways.
size_t *weak_components(const Graph *graph);
