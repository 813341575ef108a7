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
    Neighbour *arcs;  // to rows that have no owner yet, with their costs
    uint8_t *states;  // of the options, hub by hub
    float *rates;     // what a unit of each option's room is worth
    uint32_t *owners; // each row's centre, if that is decided
    double *prices;   // of the rows
    double settled;   // the cost of the rows that have an owner
    double bound;
} Node;

typedef struct {
    const Problem *problem;
    Kinds kinds;
    bool is_unlimited; // no capacity can matter
    double scale;
    float *horizons; // no arc that was left out costs less
    double *paces;   // how fast each row's price moves
} Network;

typedef struct {
    const size_t *list;
    size_t count;
} Centers;

// What another bound has found: no better plan has other centres, and these prices are good.
typedef struct {
    Centers centers;
    const double *prices, *paces;
    double scale;
} Headstart;

// Lays at most about so many arcs, and takes the first prices from the plan, or from the
// headstart unless that is NULL. Returns the node of all plans, or NULL if the budget ended first.
Node *lay_network(Network *network, const Problem *problem, const Plan *plan, double most_arcs,
                  const Headstart *headstart, const Budget *budget);
void network_free(Network *network);

Node *copy_node(const Network *network, const Node *node);
size_t node_bytes(const Network *network, const Node *node);
void free_node(void *node);
