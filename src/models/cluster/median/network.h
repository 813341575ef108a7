// The median problem as the bound sees it: centres, each with arcs to the rows that it may serve.
#pragma once

#include "geo/nearest.h"
#include "models/cluster/kinds.h"

typedef enum { FREE, OPEN, SHUT } State;

typedef struct {
    uint32_t center, first_arc, end_arc;
    int64_t load; // of the rows that it has for sure, its own among them
} Hub;

#define NO_OWNER UINT32_MAX

// The plans that keep to some decisions. An option is a hub with a kind of group. Costs are scaled.
typedef struct {
    Hub *hubs;
    size_t hub_count, arc_count;
    Neighbour *arcs;       // to rows that have no owner yet, with their costs
    uint8_t *states;       // of the options, hub by hub
    float *capacity_duals; // of each option's knapsack
    uint32_t *owners;      // each row's centre, if that is decided
    double *duals;         // of the rows
    double settled;        // the cost of the rows that have an owner
    double bound;
    bool is_searched; // its centres are decided, and a local search has had them
} Node;

typedef struct {
    const Instance *instance;
    Kinds kinds;
    bool is_uncapacitated; // no capacity can matter
    int64_t
        demand; // that the open sites must hold; 0 where their number sees to that, or kinds differ
    double scale;
    float *horizons;     // no arc that was left out costs less
    double *step_scales; // how fast each row's dual moves
} Network;

typedef struct {
    const size_t *list;
    size_t count;
} Centers;

// What another bound has found: no better plan has other centres, and these duals are good.
typedef struct {
    Centers centers;
    const double *duals, *step_scales;
    double scale;
} WarmStart;

// Lays at most about so many arcs, and takes the first duals from the plan, or from the
// warm start unless that is NULL. Returns the node of all plans, or NULL if there are to be no
// arcs, or the budget ended first.
Node *lay_network(Network *network, const Instance *instance, const Plan *plan, double most_arcs,
                  const WarmStart *warm_start, const Budget *budget);
void network_free(Network *network);

Node *copy_node(const Network *network, const Node *node);
size_t node_bytes(const Network *network, const Node *node);
void free_node(void *node);
