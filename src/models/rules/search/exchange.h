// The search's one move, and what it changes. It is inline because the search lives in it.
#pragma once

#include "workspace.h"

// A block goes to a group, and another of that group, unless it is NONE, goes on: to where the
// first came from in a swap, or to a third group in an ejection chain.
typedef struct {
    size_t block, to, other, onward;
} Exchange;

typedef struct {
    double cost, bans, moves;
} Change;

static inline void add_shift(const Workspace *workspace, size_t b, size_t to, Change *change)
{
    const WorkingGroup *here = &workspace->groups[workspace->group_of[b]],
                       *there = &workspace->groups[to];
    change->cost += there->costs[b] - here->costs[b];
    change->bans += there->bans[b] - here->bans[b];
    if (workspace->blocks[b].homed == 0)
        return;
    const double moves = moves_under(&workspace->blocks[b], there->name) -
                         moves_under(&workspace->blocks[b], here->name);
    change->moves += moves;
    change->cost += workspace->problem->rules->move_cost * moves;
}

static inline Change change_of_shift(const Workspace *workspace, size_t block, size_t to)
{
    Change change = {0};
    add_shift(workspace, block, to, &change);
    return change;
}

// The first block's shift is known.
static inline Change change_of_exchange(Workspace *workspace, Exchange exchange, Change change)
{
    if (exchange.other == NONE)
        return change;
    add_shift(workspace, exchange.other, exchange.onward, &change);
    if (!workspace->table->pair)
        return change;
    // The two blocks do not meet, though the costs of each count the other where it was.
    const BannedCost pair = workspace->table->pair(workspace, exchange.block, exchange.other);
    const int meetings =
        (exchange.to < workspace->k) +
        (exchange.onward == workspace->group_of[exchange.block] && exchange.onward < workspace->k);
    return (Change){change.cost - meetings * pair.cost, change.bans - meetings * pair.bans,
                    change.moves};
}

// With its penalties, but for those of resources.
static inline double weigh(const Workspace *workspace, Change change)
{
    return change.cost + workspace->ban_weight * change.bans +
           (change.moves == 0 ? 0 : gauge_change(&workspace->moves, change.moves));
}

// What a group's penalty grows by. Either block may be NONE.
static inline double penalty_change(const Workspace *workspace, size_t group, size_t leaving,
                                    size_t joining)
{
    static const Use NO_USE;
    const Gauge *gauges = workspace->groups[group].gauges;
    const Use *lost = leaving == NONE ? &NO_USE : workspace->blocks[leaving].uses,
              *won = joining == NONE ? &NO_USE : workspace->blocks[joining].uses;
    const Use *lost_end = lost + (leaving == NONE ? 0 : workspace->blocks[leaving].use_count),
              *won_end = won + (joining == NONE ? 0 : workspace->blocks[joining].use_count);
    double change = 0;
    while (lost < lost_end && won < won_end) {
        const size_t resource = MIN(lost->resource, won->resource);
        const double less = lost->resource == resource ? lost++->amount : 0,
                     more = won->resource == resource ? won++->amount : 0;
        change += gauge_change(&gauges[resource], more - less);
    }
    for (; lost < lost_end; lost++)
        change += gauge_change(&gauges[lost->resource], -lost->amount);
    for (; won < won_end; won++)
        change += gauge_change(&gauges[won->resource], won->amount);
    return change;
}

static inline double penalty_of_exchange(const Workspace *workspace, Exchange exchange)
{
    const size_t from = workspace->group_of[exchange.block];
    const bool is_swap = exchange.other != NONE && exchange.onward == from;
    const double change =
        penalty_change(workspace, from, exchange.block, is_swap ? exchange.other : NONE) +
        penalty_change(workspace, exchange.to, exchange.other, exchange.block);
    return is_swap || exchange.other == NONE
               ? change
               : change + penalty_change(workspace, exchange.onward, NONE, exchange.other);
}

// Exchanges neither open nor close a group.
static inline bool may_take(const Workspace *workspace, size_t group, size_t block)
{
    return group == workspace->k ? may_stay_outside(workspace, block)
                                 : workspace->groups[group].count > 0;
}

static inline bool may_shrink(const Workspace *workspace, size_t group)
{
    return group == workspace->k || workspace->groups[group].count > 1;
}

// The cost with all penalties.
static inline double penalized_cost(const Workspace *workspace)
{
    double cost =
        workspace->cost + workspace->ban_weight * workspace->bans + workspace->moves.penalty;
    for (size_t g = 0; g < workspace->k; g++)
        cost += workspace->groups[g].penalty;
    return cost;
}
