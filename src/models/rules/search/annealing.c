#include "annealing.h"

#include "base/memory.h"
#include "chains.h"
#include "exchange.h"
#include "methods/power.h"
#include "models/rules/parameters.h"

enum { THRESHOLDS = 512, SAMPLED_LOSSES = 1000, PERIODS_PER_LIST = 6, MOST_DRAWS = 8 };

static const double PROPOSAL_WORK = 45;
// A weight stays within these multiples of the small loss.
static const double LEAST_WEIGHT = 0.02, GREATEST_WEIGHT = 1e12;
// At most this share of the work goes to centres.
static const double CENTERS_SHARE = 0.3;

static void list_near_groups(const Annealer *annealer)
{
    Workspace *workspace = annealer->workspace;
    for (size_t b = 0; b < workspace->block_count; b++) {
        uint32_t *near = annealer->near + b * NEAR_GROUPS;
        double losses[NEAR_GROUPS];
        size_t count = 0;
        for (size_t g = 0; g <= workspace->k; g++) {
            if (!may_take(workspace, g, b))
                continue;
            const double loss = weigh(workspace, change_of_shift(workspace, b, g));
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
    }
    workspace->work += 6 * (double)(workspace->block_count * (workspace->k + 1));
}

// Mostly one of the block's near groups, and the nearer the likelier. It may be the block's own.
static inline size_t draw_group(const Annealer *annealer, size_t block)
{
    static const uint8_t PLACES[] = {0, 0, 0, 0, 0, 0, 1, 1, 1, 2, 2, 3, 3};
    const Workspace *workspace = annealer->workspace;
    const uint64_t luck = rng_next(workspace->rng);
    if (luck % 16 >= LENGTH(PLACES))
        return (size_t)((luck >> 32) *
                            (workspace->k + (workspace->problem->rules->leaving != NEVER_OUT)) >>
                        32);
    const uint32_t *near = annealer->near + block * NEAR_GROUPS;
    const size_t place = PLACES[luck % 16];
    return near[place] == workspace->group_of[block] ? near[(place + 1) % NEAR_GROUPS]
                                                     : near[place];
}

// Of a few blocks of the group, the one that loses least in another.
static inline size_t draw_partner(Workspace *workspace, size_t g, size_t other)
{
    const WorkingGroup *group = &workspace->groups[g];
    const double *there = workspace->groups[other].costs;
    Ranked best = {INFINITY, NONE};
    for (size_t draws =
             1 + rng_below(workspace->rng, MIN(1 + group->count / (size_t)TUNE(DR, 6), MOST_DRAWS));
         draws > 0; draws--) {
        const size_t b = group->members[rng_below(workspace->rng, group->count)];
        const double loss = there[b] - group->costs[b];
        best = loss < best.key && !workspace->is_held[b] ? (Ranked){loss, b} : best;
        workspace->work += 4;
    }
    return best.index;
}

// Turns a shift into a swap or a chain. False if it finds none.
static inline bool extend(const Annealer *annealer, Exchange *exchange)
{
    Workspace *workspace = annealer->workspace;
    const size_t from = workspace->group_of[exchange->block];
    exchange->onward = from;
    if (workspace->groups[exchange->to].count == 0)
        return false;
    if (may_shrink(workspace, from) && rng_chance(workspace->rng, CHAIN_SHARE)) {
        const WorkingGroup *group = &workspace->groups[exchange->to];
        exchange->other = group->members[rng_below(workspace->rng, group->count)];
        exchange->onward = draw_group(annealer, exchange->other);
    } else {
        exchange->other = draw_partner(workspace, exchange->to, from);
    }
    return exchange->other != NONE && !workspace->is_held[exchange->other] &&
           exchange->onward != exchange->to &&
           may_take(workspace, exchange->onward, exchange->other);
}

static inline bool draw_shift(const Annealer *annealer, Exchange *exchange)
{
    const Workspace *workspace = annealer->workspace;
    const size_t block = rng_below(workspace->rng, workspace->block_count);
    *exchange = (Exchange){block, draw_group(annealer, block), NONE, NONE};
    return !workspace->is_held[block] && exchange->to != workspace->group_of[block] &&
           may_take(workspace, exchange->to, block);
}

static void measure_losses(Annealer *annealer)
{
    Workspace *workspace = annealer->workspace;
    Ranked *losses = NEW(Ranked, SAMPLED_LOSSES);
    size_t count = 0;
    for (size_t s = 0; s < MIN(SAMPLED_LOSSES, 20 * workspace->block_count); s++) {
        Exchange exchange;
        if (!draw_shift(annealer, &exchange) || (s % 2 && !extend(annealer, &exchange)))
            continue;
        losses[count].key =
            fabs(change_of_exchange(workspace, exchange,
                                    change_of_shift(workspace, exchange.block, exchange.to))
                     .cost);
        count += losses[count].key > 1e-12 * fabs(workspace->cost) / (double)workspace->block_count;
    }
    sort_ranked(losses, count);
    const double any =
        workspace->cost != 0 ? fabs(workspace->cost) / (double)workspace->block_count : 1;
    annealer->small_loss = count ? losses[(size_t)(SMALL_LOSS_RANK * (double)count)].key : any;
    annealer->usual_loss = count ? losses[count / 2].key : any;
    workspace->work += SAMPLED_LOSSES * PROPOSAL_WORK;
    free(losses);
}

Annealer new_annealer(Workspace *workspace)
{
    const size_t count = workspace->block_count;
    Annealer annealer = {.workspace = workspace,
                         .near = NEW(uint32_t, count * NEAR_GROUPS),
                         .thresholds = NEW(double, THRESHOLDS),
                         .record = new_snapshot(workspace),
                         .trail = NEW(uint32_t, count),
                         .is_on_trail = NEW(bool, count)};
    for (size_t t = 0; t < THRESHOLDS; t++)
        annealer.thresholds[t] =
            -logarithm_of(((double)t + rng_unit(workspace->rng) + 1e-9) / (THRESHOLDS + 1e-9));
    list_near_groups(&annealer);
    measure_losses(&annealer);
    set_weights(workspace, FIRST_WEIGHT * annealer.usual_loss);
    return annealer;
}

void annealer_free(Annealer *annealer)
{
    snapshot_free(&annealer->record);
    FREE_ALL(annealer->near, annealer->thresholds, annealer->trail, annealer->is_on_trail);
}

static void move_on_trail(Annealer *annealer, size_t block, size_t group)
{
    move_block(annealer->workspace, block, group);
    if (!annealer->is_on_trail[block])
        annealer->trail[annealer->trail_length++] = (uint32_t)block;
    annealer->is_on_trail[block] = true;
}

// Takes the plan for the record, if it is the best so far. Returns whether it keeps the rules.
static bool note_plan(Annealer *annealer)
{
    const Workspace *workspace = annealer->workspace;
    Snapshot *record = &annealer->record;
    const Score score = {0, workspace->out, workspace->cost};
    if (!keeps_rules(workspace) || !is_better_score(score, record->score))
        return keeps_rules(workspace);
    record->score = score;
    while (annealer->trail_length > 0) {
        const size_t block = annealer->trail[--annealer->trail_length];
        record->group_of[block] = workspace->group_of[block];
        annealer->is_on_trail[block] = false;
    }
    for (size_t g = 0; g < workspace->k; g++) {
        record->centers[g] = workspace->groups[g].center;
        record->names[g] = workspace->groups[g].name;
    }
    return true;
}

static void shift_block(Annealer *annealer, size_t b, size_t to)
{
    Workspace *workspace = annealer->workspace;
    const Block *block = &workspace->blocks[b];
    const size_t from = workspace->group_of[b];
    for (size_t end = 0; end < 2; end++) {
        WorkingGroup *group = &workspace->groups[end ? to : from];
        for (const Use *use = block->uses; use < block->uses + block->use_count; use++) {
            const Gauge *gauge = &group->gauges[use->resource];
            const double before = beyond(gauge->span, gauge->load),
                         after =
                             beyond(gauge->span, gauge->load + (end ? use->amount : -use->amount));
            group->penalty += gauge->weight * (after - before);
            workspace->breaches += (size_t)(after > 0) - (before > 0);
        }
    }
    workspace->out += block->worth * ((to == workspace->k) - (from == workspace->k));
    move_on_trail(annealer, b, to);
}

// What stays out shifts the limits of all groups, so such an exchange is made to see what it does.
static bool try_by_making(Annealer *annealer, Exchange exchange, double threshold)
{
    Workspace *workspace = annealer->workspace;
    const size_t from = workspace->group_of[exchange.block];
    const double before = penalized_cost(workspace);
    move_on_trail(annealer, exchange.block, exchange.to);
    if (exchange.other != NONE)
        move_on_trail(annealer, exchange.other, exchange.onward);
    recount(workspace);
    if (penalized_cost(workspace) - before < threshold)
        return true;
    move_block(workspace, exchange.block, from);
    if (exchange.other != NONE)
        move_block(workspace, exchange.other, exchange.to);
    recount(workspace);
    return false;
}

static inline bool try_exchange(Annealer *annealer, Exchange exchange, Change change,
                                double threshold)
{
    Workspace *workspace = annealer->workspace;
    const WorkingGroup *groups = workspace->groups;
    const size_t from = workspace->group_of[exchange.block],
                 onward = exchange.other == NONE ? from : exchange.onward;
    const double loss = weigh(workspace, change),
                 relief = groups[from].penalty + groups[exchange.to].penalty +
                          (onward == from ? 0 : groups[onward].penalty);
    if (loss - relief >= threshold)
        return false;
    if (workspace->problem->is_floating &&
        (from == workspace->k || exchange.to == workspace->k || onward == workspace->k))
        return try_by_making(annealer, exchange, threshold);
    workspace->work += 10 + 8 * (double)workspace->blocks[exchange.block].use_count;
    if (loss + penalty_of_exchange(workspace, exchange) >= threshold)
        return false;
    shift_block(annealer, exchange.block, exchange.to);
    if (exchange.other != NONE)
        shift_block(annealer, exchange.other, exchange.onward);
    workspace->cost += change.cost;
    workspace->bans += change.bans;
    workspace->moves += change.moves;
    return true;
}

// Returns whether any plan on the way kept the rules.
static bool run_period(Annealer *annealer, double temperature, double work)
{
    Workspace *workspace = annealer->workspace;
    bool has_kept = note_plan(annealer);
    for (const double end = workspace->work + work; workspace->work < end;) {
        Exchange exchange;
        workspace->work += PROPOSAL_WORK;
        if (!draw_shift(annealer, &exchange))
            continue;
        const double threshold =
            temperature * annealer->thresholds[rng_below(workspace->rng, THRESHOLDS)];
        const Change shift = change_of_shift(workspace, exchange.block, exchange.to);
        if ((may_shrink(workspace, workspace->group_of[exchange.block]) &&
             try_exchange(annealer, exchange, shift, threshold)) ||
            (extend(annealer, &exchange) &&
             try_exchange(annealer, exchange, change_of_exchange(workspace, exchange, shift),
                          threshold)))
            has_kept |= note_plan(annealer);
    }
    return has_kept;
}

static void adapt_weights(const Annealer *annealer, double rise, double fall)
{
    Workspace *workspace = annealer->workspace;
    const double least = LEAST_WEIGHT * annealer->small_loss,
                 most = GREATEST_WEIGHT * annealer->small_loss;
    for (size_t r = 0; r < workspace->resource_count; r++) {
        const double typical = workspace->problem->resources[workspace->resources[r]].typical;
        for (size_t g = 0; g < workspace->k; g++) {
            Gauge *gauge = &workspace->groups[g].gauges[r];
            gauge->weight = beyond(gauge->span, gauge->load) > 0
                                ? MIN(gauge->weight * rise, most / typical)
                                : MAX(gauge->weight * fall, least / typical);
        }
    }
    workspace->ban_weight =
        CLAMP(workspace->ban_weight * (workspace->bans > 0 ? rise : fall), least, most);
    workspace->move_weight =
        CLAMP(workspace->move_weight * (workspace->moves > workspace->most_moves ? rise : fall),
              least, most);
}

// The groups take turns, as far as the allowance of work goes. Returns what is left of that.
static double move_centers(const Annealer *annealer, double temperature, double allowance)
{
    Workspace *workspace = annealer->workspace;
    const double end = workspace->work + allowance;
    const size_t first = rng_below(workspace->rng, workspace->k);
    for (size_t turn = 0;
         turn < workspace->k && workspace->work < end && workspace->table->recenter; turn++)
        if (workspace->groups[(first + turn) % workspace->k].count > 0)
            workspace->table->recenter(
                workspace, (first + turn) % workspace->k,
                temperature * annealer->thresholds[rng_below(workspace->rng, THRESHOLDS)]);
    return MIN(end - workspace->work, 0);
}

// From 0 to 1, by the work or by the clock.
static double progress_of(double done, double began, const Budget *budget)
{
    return budget_is_timed(budget)
               ? MAX(done, (clock_seconds() - began) / (budget->deadline - began))
               : done;
}

void anneal_region(Annealer *annealer, double heat, double work, const Budget *budget)
{
    Workspace *workspace = annealer->workspace;
    const double period = PERIOD_WORK * (double)(workspace->block_count +
                                                 workspace->k * workspace->resource_count / 8 + 8);
    const double step = CLAMP(WEIGHT_STEP / sqrt(work / period), LEAST_STEP, GREATEST_STEP);
    const double first_work = workspace->work, began = clock_seconds();
    double debt = 0, progress = 0;
    take_snapshot(workspace, &annealer->record);
    annealer->record.score.excess = INFINITY;
    for (size_t turn = 0; progress < 1 && !budget_is_spent(budget); turn++) {
        const double temperature =
            annealer->small_loss * heat * power_of(MIN(LAST_HEAT / heat, LEAST_COOLING), progress);
        if (turn % PERIODS_PER_LIST == 0)
            list_near_groups(annealer);
        const bool has_kept = run_period(annealer, temperature, period);
        const double patience = has_kept ? 1 : FIRST_FALL + (LAST_FALL - FIRST_FALL) * progress;
        adapt_weights(annealer, 1 + step, 1 / (1 + step * patience));
        debt = move_centers(annealer, temperature, debt + CENTERS_SHARE * period);
        recount(workspace);
        progress = progress_of((workspace->work - first_work) / work, began, budget);
    }
    note_plan(annealer);
    if (annealer->record.score.excess == 0)
        restore_snapshot(workspace, &annealer->record);
    move_centers(annealer, 0, INFINITY);
    recount(workspace);
    if (workspace->breaches > 0)
        repair_by_chains(workspace, annealer->usual_loss, work * REPAIR_SHARE, budget);
}
