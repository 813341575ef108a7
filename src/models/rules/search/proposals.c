#include "proposals.h"

#include "base/memory.h"

enum { SAMPLED_LOSSES = 1000 };

Proposer new_proposer(Workspace *workspace)
{
    Proposer proposer = {workspace, NEW(uint32_t, workspace->block_count * NEAR_GROUPS),
                         NEW(Ranked, workspace->block_count), 0};
    relist(&proposer, 0);
    return proposer;
}

void proposer_free(const Proposer *proposer)
{
    FREE_ALL(proposer->near, proposer->lively);
}

// What the block's shift to the group costs, with the room that it takes there at its price.
static double priced_loss(const Workspace *workspace, size_t b, size_t g)
{
    const Block *block = &workspace->blocks[b];
    const Change change = change_of_shift(workspace, b, g);
    double loss =
        change.cost + workspace->ban_weight * change.bans + workspace->moves.price * change.moves;
    for (const Use *use = block->uses; use < block->uses + block->use_count; use++)
        loss += use->amount * workspace->groups[g].gauges[use->resource].price;
    return loss;
}

// Returns the least loss in another group than its own, or infinity.
static double list_near_groups(const Proposer *proposer, size_t b, bool has_prices)
{
    const Workspace *workspace = proposer->workspace;
    uint32_t *near = proposer->near + b * NEAR_GROUPS;
    double losses[NEAR_GROUPS];
    size_t count = 0;
    for (size_t g = 0; g <= workspace->k; g++) {
        if (!may_take(workspace, g, b))
            continue;
        const double loss = has_prices ? priced_loss(workspace, b, g)
                                       : weigh(workspace, change_of_shift(workspace, b, g));
        if (count == NEAR_GROUPS && loss >= losses[count - 1])
            continue;
        size_t place = count < NEAR_GROUPS ? count++ : count - 1;
        for (; place > 0 && loss < losses[place - 1]; place--) {
            losses[place] = losses[place - 1];
            near[place] = near[place - 1];
        }
        losses[place] = loss;
        near[place] = (uint32_t)g;
    }
    for (size_t place = count; place < NEAR_GROUPS; place++)
        near[place] = count ? near[place - count] : 0;
    return count < 2 ? INFINITY : losses[near[0] == workspace->group_of[b]];
}

void relist(Proposer *proposer, double temperature)
{
    Workspace *workspace = proposer->workspace;
    size_t movable = 0, warm = 0;
    for (size_t b = 0; b < workspace->block_count; b++) {
        const double loss = list_near_groups(proposer, b, temperature > 0);
        if (temperature == 0 || isinf(loss) || workspace->is_held[b])
            continue;
        proposer->lively[movable] =
            (Ranked){loss - priced_loss(workspace, b, workspace->group_of[b]), b};
        warm += proposer->lively[movable++].key < LIVELY_LOSS * temperature;
    }
    proposer->lively_count = MAX(warm, (size_t)(LEAST_LIVELY * (double)movable));
    select_least(proposer->lively, movable, proposer->lively_count);
    workspace->work += 12 * (double)(workspace->block_count * (workspace->k + 1));
}

Losses sample_losses(const Proposer *proposer)
{
    Workspace *workspace = proposer->workspace;
    const double mean_cost = fabs(workspace->cost) / (double)workspace->block_count;
    Ranked *losses = NEW(Ranked, SAMPLED_LOSSES);
    size_t count = 0, pairs = 0;
    double pair_costs = 0;
    for (size_t s = 0; s < MIN(SAMPLED_LOSSES, 20 * workspace->block_count); s++) {
        workspace->work += 150;
        Exchange exchange;
        if (!draw_shift(proposer, &exchange) || (s % 2 && !extend_shift(proposer, &exchange)))
            continue;
        losses[count].key =
            fabs(change_of_exchange(workspace, exchange,
                                    change_of_shift(workspace, exchange.block, exchange.to))
                     .cost);
        count += losses[count].key > 1e-12 * mean_cost;
        if (exchange.other == NONE || !workspace->table->pair)
            continue;
        pair_costs += fabs(workspace->table->pair(workspace, exchange.block, exchange.other).cost);
        pairs++;
    }
    sort_ranked(losses, count);
    const double any = mean_cost > 0 ? mean_cost : 1;
    const Losses sampled = {count ? losses[(size_t)(SMALL_LOSS_RANK * (double)count)].key : any,
                            count ? losses[count / 2].key : any,
                            pair_costs / (double)MAX(pairs, 1)};
    free(losses);
    return sampled;
}
