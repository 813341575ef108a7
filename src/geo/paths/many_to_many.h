// The lengths of the shortest paths from some nodes to others, row by row. Searches start at the
// side that has far fewer nodes, and use a contraction hierarchy if they are enough to pay for it.
#pragma once

#include "contraction_hierarchy.h"
#include "dijkstra.h"
#include "geo/plane.h"

enum { MOST_PATH_WORKERS = 32 };

typedef struct {
    Graph graph;
    Point *positions; // of its nodes; may be NULL
    Nodes sources, targets;
} Trips;

void trips_free(const Trips *trips);
// What all their distances would take, in the time that Dijkstra's method has for one node.
double work_for_all(const Trips *trips);

typedef struct {
    const Trips *trips;
    size_t threads;
    bool is_backward;
    Hierarchy hierarchy; // may be none
    Nodes ranks;         // that sweeps go down to
    // Backward searches fill a stretch of rows at a time.
    size_t first_row, row_count;
    double *columns;
    Sweep sweeps[MOST_PATH_WORKERS];
    Dijkstra searches[MOST_PATH_WORKERS];
} ManyToMany;

ManyToMany new_many_to_many(const Trips *trips, size_t threads);
void many_to_many_free(const ManyToMany *paths);

// Makes the rows ready from this one on, and returns where they end.
size_t prepare_rows(ManyToMany *paths, size_t first);
// At most SOURCES of those. A target that cannot be reached is at infinity. Workers may ask at
// once.
void find_rows(ManyToMany *paths, size_t worker, size_t first, size_t count, double *distances);
