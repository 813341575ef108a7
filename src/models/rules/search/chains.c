#include "chains.h"

#include "base/memory.h"
#include "exchange.h"
#include "pieces.h"

// A block's worth of excess outweighs so many usual losses.
static const double EMPHASIS = 1e4;

// The best way that is known to a group.
typedef struct {
    size_t previous, block; // the group before, and what passes between the two
    double so_far;          // the change, but for that of this group's penalty
    double change;          // of a chain that ends here
    bool is_settled;
} Step;

typedef struct {
    Workspace *workspace;
    bool is_outward; // blocks move away from the first group
    Step *steps;
} ChainSearch;

static void offer_step(const ChainSearch *search, size_t previous, size_t group, size_t block,
                       double so_far)
{
    Workspace *workspace = search->workspace;
    const size_t to = search->is_outward ? group : previous;
    Step *step = &search->steps[group];
    workspace->work += 8;
    if (step->is_settled || !may_take(workspace, to, block) ||
        (workspace->pieces && !borders_group(workspace, block, to)))
        return;
    so_far += weigh(workspace, change_of_shift(workspace, block, to));
    if (so_far - workspace->groups[group].penalty >= step->change)
        return;
    const double change =
        so_far + penalty_change(workspace, group, search->is_outward ? NONE : block,
                                search->is_outward ? block : NONE);
    if (change < step->change)
        *step = (Step){previous, block, so_far, change, false};
}

static void extend_chains(const ChainSearch *search, size_t g)
{
    const Workspace *workspace = search->workspace;
    const Step step = search->steps[g];
    const size_t count = search->is_outward ? workspace->groups[g].count : workspace->block_count;
    for (size_t m = 0; m < count; m++) {
        const size_t block = search->is_outward ? workspace->groups[g].members[m] : m;
        if (workspace->is_held[block] ||
            (!search->is_outward && search->steps[workspace->group_of[block]].is_settled))
            continue;
        const double so_far =
            step.so_far + penalty_change(workspace, g, search->is_outward ? block : step.block,
                                         search->is_outward ? step.block : block);
        for (size_t next = 0; search->is_outward && next <= workspace->k; next++)
            offer_step(search, g, next, block, so_far);
        if (!search->is_outward)
            offer_step(search, g, workspace->group_of[block], block, so_far);
    }
}

// The last group of the first chain that gains by much, or NONE.
static size_t find_chain(const ChainSearch *search, size_t first, double least_gain)
{
    const Workspace *workspace = search->workspace;
    for (size_t g = 0; g <= workspace->k; g++)
        search->steps[g] = (Step){NONE, NONE, 0, g == first ? 0 : INFINITY, false};
    for (size_t g = first; g != NONE;) {
        search->steps[g].is_settled = true;
        if (search->steps[g].change < -least_gain &&
            (search->is_outward || may_shrink(workspace, g)))
            return g;
        extend_chains(search, g);
        Ranked next = {INFINITY, NONE};
        for (size_t other = 0; other <= workspace->k; other++)
            if (!search->steps[other].is_settled && search->steps[other].change < next.key)
                next = (Ranked){search->steps[other].change, other};
        g = next.index;
    }
    return NONE;
}

static void shift_along(const ChainSearch *search, size_t last, bool is_undone)
{
    for (size_t g = last; search->steps[g].previous != NONE; g = search->steps[g].previous)
        move_block(search->workspace, search->steps[g].block,
                   search->is_outward != is_undone ? g : search->steps[g].previous);
    recount(search->workspace);
}

// The path counts neither what its blocks cost each other, nor limits that move, and so is checked.
static bool try_chain(const ChainSearch *search, size_t first, double least_gain)
{
    if (search->is_outward && !may_shrink(search->workspace, first))
        return false;
    const size_t last = find_chain(search, first, least_gain);
    if (last == NONE)
        return false;
    const double before = penalized_cost(search->workspace);
    shift_along(search, last, false);
    const bool has_gained = penalized_cost(search->workspace) < before - least_gain;
    if (!has_gained)
        shift_along(search, last, true);
    return has_gained;
}

static bool is_beyond(const Workspace *workspace, size_t g, bool is_high)
{
    for (const Gauge *gauge = workspace->groups[g].gauges;
         gauge < workspace->groups[g].gauges + workspace->resource_count; gauge++)
        if (is_high ? gauge->load > gauge->span.high : gauge->load < gauge->span.low)
            return true;
    return false;
}

void repair_by_chains(Workspace *workspace, double loss, double work, const Budget *budget)
{
    const double end = workspace->work + work, ban_weight = workspace->ban_weight;
    double *weights = NEW(double, gauge_count(workspace));
    for (size_t place = 0; place < gauge_count(workspace); place++)
        weights[place] = gauge_at(workspace, place)->weight;
    set_weights(workspace, EMPHASIS * loss + workspace->out_price);
    ChainSearch search = {workspace, false, NEW(Step, workspace->k + 1)};
    for (size_t turn = 0, misses = 0;
         misses < 2 * workspace->k && workspace->work < end && !budget_is_spent(budget); turn++) {
        ASSERT(workspace->k > 0);
        const size_t g = turn / 2 % workspace->k;
        search.is_outward = turn % 2;
        misses = is_beyond(workspace, g, search.is_outward) && try_chain(&search, g, loss)
                     ? 0
                     : misses + 1;
    }
    for (size_t place = 0; place < gauge_count(workspace); place++)
        gauge_at(workspace, place)->weight = weights[place];
    workspace->ban_weight = ban_weight;
    recount(workspace);
    FREE_ALL(weights, search.steps);
}
