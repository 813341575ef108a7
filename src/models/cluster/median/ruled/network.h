// The median under rules as its bound sees it, and the nodes of its tree.
#pragma once

#include "knapsack.h"
#include "models/rules/plan.h"

// A block that has rows of some name.
typedef struct {
    size_t block;
    double rows;
} Namesake;

typedef struct {
    const RuledProblem *problem;
    size_t centers, blocks;
    double *costs;   // centre by centre, of each block; infinite where it is banned
    size_t dualized; // resources
    double *amounts; // of those, one after the other, for each block
    size_t kinds;  // 1 if the problem has too many, which then count as one with the widest limits
    Span *spans;   // kind by kind, of each resource
    Naming naming; // as far as the kinds allow
    size_t names;  // 0 unless moves matter
    Namesake *namesakes; // name by name
    size_t *first_namesakes;
    size_t *pinned, pinned_count; // blocks
    double move_cost; // no more than it takes to rule out all moves, lest it drown the distances
    double most_out;  // in mean blocks' worths

    // The duals of the blocks come first, and then these.
    size_t first_kind, first_name, moves_dual, out_dual, dual_count;
    double *step_scales;
    float *ceilings;
} RuledNetwork;

static inline bool may_stay_out(const RuledNetwork *network, size_t b)
{
    const Block *block = &network->problem->blocks[b];
    return isfinite(block->out_cost) && block->worth * (double)network->blocks <= network->most_out;
}

typedef enum { UNDECIDED_CENTER, OPEN_CENTER, SHUT_CENTER } CenterState;

// The plans that keep to some decisions.
typedef struct {
    uint8_t *is_barred; // centre by centre, for each block
    uint8_t *states;    // of the centres
    size_t *owners;     // each block's centre, if that is decided
    double *duals;
    double *limit_duals; // centre by centre, those of its knapsack
    double bound;
} RuledNode;

// For plans that cost and leave out no more than the best, if that is valid. Returns the node of
// all those.
RuledNode *lay_ruled_network(RuledNetwork *network, const RuledProblem *problem,
                             const RuledPlan *best);
void ruled_network_free(const RuledNetwork *network);
// More than any plan costs.
double beyond_all_plans(const RuledNetwork *network);

RuledNode *copy_ruled_node(const RuledNetwork *network, const RuledNode *node);
size_t ruled_node_bytes(const RuledNetwork *network);
void free_ruled_node(void *node);

// Gives the block to the centre, and so opens that.
void give_block(const RuledNetwork *network, RuledNode *node, size_t block, size_t center);
// Draws what follows from the decisions. False if the node has no plan.
bool propagate(const RuledNetwork *network, RuledNode *node);
