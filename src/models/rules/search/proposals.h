// Draws exchanges that have a fair chance: of blocks that lose little by a shift, to groups where
// they cost little.
#pragma once

#include "exchange.h"
#include "models/rules/parameters.h"
#include "pieces.h"

enum { NEAR_GROUPS = 4 };

typedef struct {
    Workspace *workspace;
    uint32_t *near;      // for each block, the groups where it costs least
    Ranked *lively;      // the blocks that lose least by a shift
    size_t lively_count; // 0 if all are drawn alike
} Proposer;

Proposer new_proposer(Workspace *workspace);
void proposer_free(const Proposer *proposer);
// Brings the lists up to date. With a temperature, costs count at the limits' prices; with 0, all
// blocks are lively.
void relist(Proposer *proposer, double temperature);

// What exchanges of the plan at hand change its cost by.
typedef struct {
    double small, usual;
    double pair; // what two blocks cost each other; 0 unless costs are those of pairs
} Losses;

Losses sample_losses(const Proposer *proposer);

// Mostly one of the block's near groups, and the nearer the likelier. It may be the block's own.
static inline size_t draw_group(const Proposer *proposer, size_t block)
{
    static const uint8_t PLACES[] = {0, 0, 0, 0, 0, 0, 1, 1, 1, 2, 2, 3, 3};
    const Workspace *workspace = proposer->workspace;
    const uint64_t luck = rng_next(workspace->rng);
    if (luck % 16 >= LENGTH(PLACES))
        return (size_t)((luck >> 32) *
                            (workspace->k + (workspace->problem->rules->leaving != NEVER_OUT)) >>
                        32);
    const uint32_t *near = proposer->near + block * NEAR_GROUPS;
    const size_t place = PLACES[luck % 16];
    return near[place] == workspace->group_of[block] ? near[(place + 1) % NEAR_GROUPS]
                                                     : near[place];
}

// Of a few of these blocks, or of all if they are NULL, the first that borders on another group; or
// the last.
static inline Exchange draw_border_shift(Workspace *workspace, const uint32_t *blocks, size_t count)
{
    Exchange shift = {0, 0, NONE, NONE};
    for (size_t draws = 0;
         draws == 0 || (draws < BORDER_DRAWS && shift.to == workspace->group_of[shift.block]);
         draws++) {
        const size_t place = rng_below(workspace->rng, count);
        shift.block = blocks ? blocks[place] : place;
        shift.to = draw_bordering_group(workspace, shift.block);
        workspace->work += 10;
    }
    return shift;
}

// False if the shift that it has drawn is not allowed.
static inline bool draw_shift(const Proposer *proposer, Exchange *exchange)
{
    Workspace *workspace = proposer->workspace;
    Rng *rng = workspace->rng;
    const size_t block = proposer->lively_count && rng_chance(rng, LIVELY_SHARE)
                             ? proposer->lively[rng_below(rng, proposer->lively_count)].index
                             : rng_below(rng, workspace->block_count);
    *exchange = (Exchange){block, draw_group(proposer, block), NONE, NONE};
    if (workspace->pieces && exchange->to != workspace->k)
        *exchange = draw_border_shift(workspace, NULL, workspace->block_count);
    return !workspace->is_held[exchange->block] &&
           exchange->to != workspace->group_of[exchange->block] &&
           may_take(workspace, exchange->to, exchange->block);
}

// Of a few blocks of the group, the one that loses least in the place of this one; or NONE.
static inline size_t draw_partner(Workspace *workspace, size_t g, size_t block)
{
    const WorkingGroup *group = &workspace->groups[g];
    const double *there = workspace->groups[workspace->group_of[block]].costs;
    Ranked best = {INFINITY, NONE};
    for (size_t draws =
             1 + rng_below(workspace->rng, MIN(1 + group->count / BLOCKS_PER_DRAW, MOST_DRAWS));
         draws > 0; draws--) {
        const size_t b = group->members[rng_below(workspace->rng, group->count)];
        const double loss =
            there[b] - group->costs[b] -
            (workspace->table->pair ? 2 * workspace->table->pair(workspace, block, b).cost : 0);
        best = loss < best.key && !workspace->is_held[b] ? (Ranked){loss, b} : best;
        workspace->work += 8;
    }
    return best.index;
}

// Turns a shift into a swap or a chain. False if it finds none.
static inline bool extend_shift(const Proposer *proposer, Exchange *exchange)
{
    Workspace *workspace = proposer->workspace;
    const WorkingGroup *group = &workspace->groups[exchange->to];
    exchange->onward = workspace->group_of[exchange->block];
    if (group->count == 0)
        return false;
    if (workspace->pieces) {
        const Exchange next = draw_border_shift(workspace, group->members, group->count);
        exchange->other = next.block;
        exchange->onward = may_shrink(workspace, exchange->onward) ? next.to : exchange->onward;
    } else if (may_shrink(workspace, exchange->onward) && rng_chance(workspace->rng, CHAIN_SHARE)) {
        exchange->other = group->members[rng_below(workspace->rng, group->count)];
        exchange->onward = draw_group(proposer, exchange->other);
    } else {
        exchange->other = draw_partner(workspace, exchange->to, exchange->block);
    }
    return exchange->other != NONE && !workspace->is_held[exchange->other] &&
           exchange->onward != exchange->to &&
           may_take(workspace, exchange->onward, exchange->other);
}
