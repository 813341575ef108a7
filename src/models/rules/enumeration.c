#include "enumeration.h"

#include "base/memory.h"
#include "base/rng.h"

// Where centres are rows, a partial plan has no bound, and so the problem must be smaller yet.
enum { MOST_CENTERED = 12 };
enum { MOST_MEMO_BITS = 18, NODES_BETWEEN_LOOKS = 4096 };

static const double NODE_WORK = 30, MEASURE_WORK = 1500;

typedef struct {
    uint64_t set;
    BannedCost measured;
    size_t center;
} Memo;

typedef struct {
    uint64_t set;
    BannedCost measured;   // known only once it is of use
    double homed, staying; // its rows that have a start, and the most of them that can stay
} PartialGroup;

typedef struct {
    const RuledProblem *problem;
    const Budget *budget;
    RuledPlan *best, plan;
    size_t *order; // of the blocks
    PartialGroup *groups;
    double *loads, *stays; // group by group: of each resource, and under each name
    double *unplaced;      // of each resource, in the blocks still to come
    Outside outside;
    Memo *memos;
    size_t memo_count, nodes;
    double work_left;
} Enumeration;

bool can_enumerate(const RuledProblem *problem)
{
    const RuledModel *model = problem->model;
    return model->centers
               ? model->centers_are_rows && !model->prover && problem->block_count <= MOST_CENTERED
               : problem->block_count <= MOST_ENUMERATED;
}

static const Memo *measure_set(Enumeration *enumeration, uint64_t set)
{
    const RuledProblem *problem = enumeration->problem;
    Memo *memo = &enumeration->memos[scramble(set) & (enumeration->memo_count - 1)];
    if (memo->set == set)
        return memo;
    size_t blocks[MOST_ENUMERATED] = {0}, count = 0, row_count = 0;
    for (size_t b = 0; b < problem->block_count; b++)
        if (set >> b & 1)
            blocks[count++] = b;
    size_t *rows = rows_of_blocks(problem, blocks, count, &row_count);
    for (size_t r = 0; r < (problem->model->centers ? row_count : 1); r++) {
        const size_t center = problem->model->centers ? rows[r] : NONE;
        const BannedCost own = problem->model->measure(problem, rows, row_count, center);
        if (r == 0 || own.bans < memo->measured.bans ||
            (own.bans == memo->measured.bans && own.cost < memo->measured.cost))
            *memo = (Memo){set, own, center};
    }
    enumeration->work_left -= MEASURE_WORK + 2 * (double)(row_count * row_count);
    free(rows);
    return memo;
}

// Whether the blocks still to come can bring all groups up to their low limits.
static bool can_fill(const Enumeration *enumeration, size_t depth)
{
    const RuledProblem *problem = enumeration->problem;
    size_t empty = 0;
    for (size_t g = 0; problem->uses_all_groups && g < problem->k; g++)
        empty += enumeration->groups[g].set == 0;
    for (size_t r = 0; r < problem->sum_count; r++) {
        const Resource *resource = &problem->resources[r];
        const double placed = enumeration->outside.placed[r], unplaced = enumeration->unplaced[r];
        double lack = 0;
        for (size_t g = 0; g < problem->k; g++) {
            const double load = enumeration->loads[g * problem->resource_count + r];
            if (load > span_at(resource, g, placed).high)
                return false;
            if (enumeration->groups[g].set || problem->uses_all_groups)
                lack += MAX(span_at(resource, g, placed - unplaced).low - load, 0);
        }
        if (lack > unplaced)
            return false;
    }
    return empty <= problem->block_count - depth;
}

// No plan below this node has a better score.
static Score least_score(Enumeration *enumeration, bool is_complete)
{
    const RuledProblem *problem = enumeration->problem;
    const RuledModel *model = problem->model;
    double moves = enumeration->outside.moves, bans = 0, fees = 0, distances = 0;
    for (size_t g = 0; g < problem->k; g++) {
        const PartialGroup *group = &enumeration->groups[g];
        if (!group->set)
            continue;
        const BannedCost measured = is_complete && !model->is_monotone
                                        ? measure_set(enumeration, group->set)->measured
                                        : group->measured;
        moves += group->homed - group->staying;
        bans += measured.bans;
        fees += fees_at(problem, g, NONE);
        distances = model->is_widest ? MAX(distances, measured.cost) : distances + measured.cost;
    }
    const double cost =
        distances + fees + enumeration->outside.cost + problem->rules->move_cost * moves;
    return (Score){bans + MAX(moves - problem->rules->most_moves, 0), enumeration->outside.worth,
                   model->may_be_negative && !is_complete ? -INFINITY : cost};
}

// With a sign of -1, takes the block out again. False if it meets one that it must not.
static bool add_loads(Enumeration *enumeration, const Block *block, size_t group, double sign)
{
    const RuledProblem *problem = enumeration->problem;
    bool fits = true;
    for (const Use *use = block->uses; use < block->uses + block->use_count; use++) {
        double *load = &enumeration->loads[group * problem->resource_count + use->resource];
        *load += sign * use->amount;
        fits = fits && (use->resource < problem->sum_count || *load <= 1);
    }
    PartialGroup *partial = &enumeration->groups[group];
    for (const Stay *stay = block->stays; stay < block->stays + block->stay_count; stay++) {
        double *rows = &enumeration->stays[group * problem->rules->homes.count + stay->name];
        *rows += sign * stay->rows;
        if (problem->rules->homes.naming != SLOT_NAMES || stay->name == group)
            partial->staying = MAX(partial->staying, *rows);
    }
    partial->homed += sign * block->homed;
    return fits;
}

static void descend(Enumeration *enumeration, size_t depth);

static void try_group(Enumeration *enumeration, size_t depth, size_t g)
{
    const RuledProblem *problem = enumeration->problem;
    const size_t b = enumeration->order[depth];
    PartialGroup *group = &enumeration->groups[g];
    const PartialGroup before = *group;
    group->set |= (uint64_t)1 << b;
    enumeration->plan.group_of[b] = g;
    if (add_loads(enumeration, &problem->blocks[b], g, 1) && can_fill(enumeration, depth + 1)) {
        if (problem->model->is_monotone)
            group->measured = measure_set(enumeration, group->set)->measured;
        descend(enumeration, depth + 1);
    }
    add_loads(enumeration, &problem->blocks[b], g, -1);
    *group = before;
}

static void count_in(double *totals, const Block *block, double sign)
{
    for (size_t u = 0; u < block->use_count; u++)
        totals[block->uses[u].resource] += sign * block->uses[u].amount;
}

static void try_leaving_out(Enumeration *enumeration, size_t depth)
{
    const size_t b = enumeration->order[depth];
    const Block *block = &enumeration->problem->blocks[b];
    const Outside before = enumeration->outside;
    enumeration->outside = (Outside){before.cost + block->out_cost, before.worth + block->worth,
                                     before.moves + block->homed, before.placed};
    enumeration->plan.group_of[b] = NONE;
    count_in(before.placed, block, -1);
    if (can_fill(enumeration, depth + 1))
        descend(enumeration, depth + 1);
    count_in(before.placed, block, 1);
    enumeration->outside = before;
}

static void keep_plan(Enumeration *enumeration)
{
    RuledPlan plan = copy_ruled_plan(enumeration->problem, &enumeration->plan);
    for (size_t g = 0; g < enumeration->problem->k; g++)
        if (enumeration->groups[g].set)
            plan.centers[g] = measure_set(enumeration, enumeration->groups[g].set)->center;
    name_and_score(enumeration->problem, &plan, NULL);
    keep_better_plan(enumeration->best, &plan);
    enumeration->work_left -= 2 * MEASURE_WORK * (double)enumeration->problem->k;
}

// Groups of a kind are filled in order, for they are interchangeable.
static void descend(Enumeration *enumeration, size_t depth)
{
    const RuledProblem *problem = enumeration->problem;
    if (++enumeration->nodes % NODES_BETWEEN_LOOKS == 0 && budget_is_spent(enumeration->budget))
        enumeration->work_left = -1;
    enumeration->work_left -= NODE_WORK * (double)problem->k;
    const Score least = least_score(enumeration, depth == problem->block_count);
    if (enumeration->work_left < 0 || least.excess > 0 ||
        !is_better_score(least, enumeration->best->score))
        return;
    if (depth == problem->block_count) {
        keep_plan(enumeration);
        return;
    }
    const Block *block = &problem->blocks[enumeration->order[depth]];
    const bool has_own_slot = block->pin != NONE && problem->rules->homes.naming == SLOT_NAMES;
    count_in(enumeration->unplaced, block, -1);
    for (size_t kind = 0; kind < problem->kinds.count; kind++)
        for (const size_t *g = bucket_members(&problem->kinds, kind);
             g < bucket_members(&problem->kinds, kind + 1); g++) {
            if (!has_own_slot || *g == block->pin)
                try_group(enumeration, depth, *g);
            if (!enumeration->groups[*g].set)
                break;
        }
    if (isfinite(block->out_cost))
        try_leaving_out(enumeration, depth);
    count_in(enumeration->unplaced, block, 1);
}

// The best plan's groups take turns, with their largest blocks first: those rule out the most.
static size_t *order_blocks(const RuledProblem *problem, const RuledPlan *best)
{
    const size_t count = problem->block_count;
    Ranked *order = NEW(Ranked, count);
    size_t *seen = NEW(size_t, problem->k + 1), *blocks = NEW(size_t, count);
    for (size_t b = 0; b < count; b++) {
        const Block *block = &problem->blocks[b];
        order[b] = (Ranked){-(double)bucket_size(&problem->rows, b), b};
        for (const Use *use = block->uses; use < block->uses + block->use_count; use++)
            order[b].key -= use->amount / problem->resources[use->resource].typical;
    }
    sort_ranked(order, count);
    for (size_t o = 0; o < count; o++)
        order[o].key =
            (double)(seen[MIN(best->group_of[order[o].index], problem->k)]++ * count + o);
    sort_ranked(order, count);
    for (size_t o = 0; o < count; o++)
        blocks[o] = order[o].index;
    FREE_ALL(order, seen);
    return blocks;
}

bool enumerate_plans(const RuledProblem *problem, double work, const Budget *budget,
                     RuledPlan *best)
{
    const size_t k = problem->k, resources = problem->resource_count,
                 memos = (size_t)1 << MIN(problem->block_count + 2, MOST_MEMO_BITS);
    Enumeration enumeration = {.problem = problem,
                               .budget = budget,
                               .best = best,
                               .plan = new_ruled_plan(problem),
                               .order = order_blocks(problem, best),
                               .groups = NEW(PartialGroup, k),
                               .loads = NEW(double, k *resources),
                               .stays = NEW(double, k * problem->rules->homes.count),
                               .unplaced = NEW(double, resources),
                               .memos = NEW(Memo, memos),
                               .memo_count = memos,
                               .work_left = work};
    for (size_t r = 0; r < resources; r++)
        enumeration.unplaced[r] = problem->resources[r].total;
    enumeration.outside.placed = CLONE(enumeration.unplaced, resources);
    descend(&enumeration, 0);
    ruled_plan_free(&enumeration.plan);
    FREE_ALL(enumeration.order, enumeration.groups, enumeration.loads, enumeration.stays,
             enumeration.unplaced, enumeration.outside.placed, enumeration.memos);
    return enumeration.work_left >= 0;
}
