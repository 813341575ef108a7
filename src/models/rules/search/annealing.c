#include "annealing.h"

#include "base/memory.h"
#include "chains.h"
#include "methods/power.h"

enum { THRESHOLDS = 512, PERIODS_PER_LIST = 8 };

static const double PROPOSAL_WORK = 45;

Annealer new_annealer(Workspace *workspace)
{
    const size_t count = workspace->block_count;
    Annealer annealer = {.workspace = workspace,
                         .proposer = new_proposer(workspace),
                         .thresholds = NEW(double, THRESHOLDS),
                         .record = new_snapshot(workspace),
                         .trail = NEW(uint32_t, count),
                         .is_on_trail = NEW(bool, count)};
    for (size_t t = 0; t < THRESHOLDS; t++)
        annealer.thresholds[t] =
            -logarithm_of(((double)t + rng_unit(workspace->rng) + 1e-9) / (THRESHOLDS + 1e-9));
    annealer.losses = sample_losses(&annealer.proposer);
    set_weights(workspace, FIRST_WEIGHT * annealer.losses.usual);
    return annealer;
}

void annealer_free(Annealer *annealer)
{
    proposer_free(&annealer->proposer);
    snapshot_free(&annealer->record);
    FREE_ALL(annealer->thresholds, annealer->trail, annealer->is_on_trail);
}

// By how much a change may be worse.
static inline double draw_threshold(const Annealer *annealer, double temperature)
{
    return temperature * annealer->thresholds[rng_below(annealer->workspace->rng, THRESHOLDS)];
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
            Gauge *gauge = &group->gauges[use->resource];
            const double load = gauge->load + (end ? use->amount : -use->amount),
                         penalty = penalty_at(gauge, load);
            workspace->breaches +=
                (size_t)(beyond(gauge->span, load) > 0) - (beyond(gauge->span, gauge->load) > 0);
            group->penalty += penalty - gauge->penalty;
            gauge->penalty = penalty;
        }
    }
    workspace->out += block->worth * ((to == workspace->k) - (from == workspace->k));
    workspace->work += 30;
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

// Whether the groups get no more pieces, and those that they lose make up for the excess. The
// change and the labels then have the exchange.
static bool keeps_groups_whole(Workspace *workspace, Exchange exchange, double excess,
                               Change *change)
{
    const size_t from = workspace->group_of[exchange.block];
    int growth = relabel_block(workspace, exchange.block, exchange.to);
    if (exchange.other != NONE)
        growth += relabel_block(workspace, exchange.other, exchange.onward);
    if (growth <= 0 && excess + workspace->ban_weight * growth < 0) {
        change->bans += growth;
        workspace->pieces->strays -= (size_t)-growth;
        return true;
    }
    label_block(workspace, exchange.block, from);
    if (exchange.other != NONE)
        label_block(workspace, exchange.other, exchange.to);
    return false;
}

INLINE bool try_exchange(Annealer *annealer, Exchange exchange, Change change, double threshold)
{
    Workspace *workspace = annealer->workspace;
    const WorkingGroup *groups = workspace->groups;
    const size_t from = workspace->group_of[exchange.block],
                 onward = exchange.other == NONE ? from : exchange.onward;
    const double loss = weigh(workspace, change),
                 relief = groups[from].penalty + groups[exchange.to].penalty +
                          (onward == from ? 0 : groups[onward].penalty);
    const double mending =
        workspace->pieces && workspace->pieces->strays > 0 ? workspace->ban_weight : 0;
    if (loss - relief - mending >= threshold)
        return false;
    if (workspace->problem->is_floating &&
        (from == workspace->k || exchange.to == workspace->k || onward == workspace->k))
        return try_by_making(annealer, exchange, threshold);
    workspace->work += 15 + 12 * (double)workspace->blocks[exchange.block].use_count;
    const double excess = loss + penalty_of_exchange(workspace, exchange) - threshold;
    if (excess >= mending ||
        (workspace->pieces && !keeps_groups_whole(workspace, exchange, excess, &change)))
        return false;
    shift_block(annealer, exchange.block, exchange.to);
    if (exchange.other != NONE)
        shift_block(annealer, exchange.other, exchange.onward);
    workspace->cost += change.cost;
    workspace->bans += change.bans;
    workspace->moves.load += change.moves;
    workspace->moves.penalty = penalty_at(&workspace->moves, workspace->moves.load);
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
        if (!draw_shift(&annealer->proposer, &exchange))
            continue;
        const double threshold = draw_threshold(annealer, temperature);
        const Change shift = change_of_shift(workspace, exchange.block, exchange.to);
        const bool has_shifted = may_shrink(workspace, workspace->group_of[exchange.block]) &&
                                 try_exchange(annealer, exchange, shift, threshold);
        if (has_shifted ||
            (extend_shift(&annealer->proposer, &exchange) &&
             try_exchange(annealer, exchange, change_of_exchange(workspace, exchange, shift),
                          threshold)))
            has_kept |= note_plan(annealer);
    }
    return has_kept;
}

// A weight rises while its limit is broken by more than the band, in typical amounts.
static void adapt_weights(const Annealer *annealer, double band, double rise, double fall)
{
    Workspace *workspace = annealer->workspace;
    const double least = LEAST_WEIGHT * annealer->losses.small,
                 most = GREATEST_WEIGHT * annealer->losses.small;
    for (size_t place = 0; place < gauge_count(workspace); place++) {
        Gauge *gauge = gauge_at(workspace, place);
        gauge->weight = beyond(gauge->span, gauge->load) > band * gauge->typical
                            ? MIN(gauge->weight * rise, most / gauge->typical)
                            : MAX(gauge->weight * fall, least / gauge->typical);
    }
    workspace->ban_weight =
        CLAMP(workspace->ban_weight * (workspace->bans > 0 ? rise : fall), least, most);
    workspace->work += 25 * (double)gauge_count(workspace);
}

// The later in a run, the more it insists on a plan that keeps the rules.
static void press_for_rules(const Annealer *annealer, double step, double progress, bool has_kept)
{
    const double fall = has_kept ? 1 : FIRST_FALL + (LAST_FALL - FIRST_FALL) * progress;
    adapt_weights(annealer, 0, 1 + step, 1 / (1 + step * fall));
}

// The limits stiffen as the run goes on, so that large blocks settle before small ones. At first,
// loads may swing freely around their limits, and the weights only keep them from running away.
static void adapt_prices(const Annealer *annealer, double step, double progress, double temperature,
                         bool has_kept)
{
    const double stiffness =
        fmax(temperature * FIRST_STIFFNESS * power_of(LAST_STIFFNESS / FIRST_STIFFNESS, progress),
             PAIR_STIFFNESS * annealer->losses.pair);
    const bool is_free = progress < FREE_SHARE;
    const double share =
        is_free ? MIN(step * MAX(temperature / stiffness, 1), 0.5) : LATE_PRICE_STEP * step;
    for (size_t place = 0; place < gauge_count(annealer->workspace); place++) {
        Gauge *gauge = gauge_at(annealer->workspace, place);
        reprice(gauge, share, stiffness / (gauge->typical * gauge->typical));
    }
    if (is_free)
        adapt_weights(annealer, fmax(FREE_BAND * sqrt(temperature / stiffness), 1), 1 + step,
                      1 / (1 + step));
    else
        press_for_rules(annealer, LATE_WEIGHT_STEP * step, progress, has_kept);
}

// The groups take turns, as far as the allowance of work goes. Returns by how much it is overdrawn.
static double move_centers(const Annealer *annealer, double temperature, double allowance)
{
    Workspace *workspace = annealer->workspace;
    const double end = workspace->work + allowance;
    const size_t first = rng_below(workspace->rng, workspace->k);
    for (size_t turn = 0;
         turn < workspace->k && workspace->work < end && workspace->table->recenter; turn++)
        if (workspace->groups[(first + turn) % workspace->k].count > 0)
            workspace->table->recenter(workspace, (first + turn) % workspace->k,
                                       draw_threshold(annealer, temperature));
    return MAX(workspace->work - end, 0);
}

static void cool(Annealer *annealer, Schedule schedule, const Budget *budget)
{
    Workspace *workspace = annealer->workspace;
    const size_t size = workspace->block_count + gauge_count(workspace) / 2 + 8;
    const double period = PERIOD_WORK * (double)size;
    const double step =
        CLAMP(WEIGHT_STEP / sqrt(schedule.work / period), LEAST_STEP, GREATEST_STEP);
    const double first_work = workspace->work, began = clock_seconds();
    double debt = 0, progress = 0;
    for (size_t turn = 0; progress < 1 && !budget_is_spent(budget); turn++) {
        const double temperature =
            annealer->losses.small * schedule.heat *
            power_of(MIN(LAST_HEAT / schedule.heat, LEAST_COOLING), progress);
        const double quenched =
            temperature * power_of(QUENCH, MAX(progress - QUENCH_START, 0) / (1 - QUENCH_START));
        if (turn % PERIODS_PER_LIST == 0)
            relist(&annealer->proposer, schedule.has_prices && turn > 0 ? temperature : 0);
        const bool has_kept = run_period(annealer, quenched, period);
        debt = move_centers(annealer, quenched, CENTERS_SHARE * period - debt);
        if (schedule.has_prices)
            adapt_prices(annealer, step, progress, temperature, has_kept);
        else
            press_for_rules(annealer, step, progress, has_kept);
        recount(workspace);
        progress = (workspace->work - first_work) / schedule.work;
        progress =
            budget_is_timed(budget)
                ? MAX(progress, (clock_seconds() - began) / (budget->deadline - began) / TIME_SHARE)
                : progress;
    }
}

void anneal_region(Annealer *annealer, Schedule schedule, const Budget *budget)
{
    Workspace *workspace = annealer->workspace;
    take_snapshot(workspace, &annealer->record);
    annealer->record.score.excess = INFINITY;
    cool(annealer, schedule, budget);
    // A record from early in the run may be far worse than what a repair makes of its end.
    if (workspace->breaches > 0 && (annealer->record.score.excess > 0 || schedule.has_prices))
        repair_by_chains(workspace, annealer->losses.usual, schedule.work * REPAIR_SHARE, budget);
    const bool is_best =
        keeps_rules(workspace) &&
        is_better_score((Score){0, workspace->out, workspace->cost}, annealer->record.score);
    if (!is_best && annealer->record.score.excess == 0)
        restore_snapshot(workspace, &annealer->record);
    move_centers(annealer, 0, INFINITY);
    recount(workspace);
}
