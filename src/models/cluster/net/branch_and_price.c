#include "branch_and_price.h"

#include "base/memory.h"
#include "conflict_knapsack.h"
#include "facilities.h"
#include "locate.h"
#include "models/cluster/solve.h"
#include "models/cluster/value.h"

static const double COLUMN_TOLERANCE = 1e-11;

typedef struct {
    const Proof *proof;
    const Pricing *pricing;
} PricingTask;

typedef struct {
    PricingTask order;
    ConflictKnapsack knapsack;
} GainOracle;

static void *new_oracle(const void *context)
{
    const PricingTask *order = context;
    const GainOracle oracle = {
        *order, new_conflict_knapsack(order->proof->instance, order->pricing->decisions)};
    return CLONE(&oracle, 1);
}

static void free_oracle(void *oracle)
{
    conflict_knapsack_free(&((GainOracle *)oracle)->knapsack);
    free(oracle);
}

// What a facility of the kind must save before it gains.
static double level_of(const PricingTask *order, size_t kind)
{
    return order->proof->kinds.fees[kind] - order->pricing->kind_duals[kind];
}

// Kinds grow smaller, so none saves more than the one before it.
static double bound_gain(void *context, const Profits *profits_at, double enough, double *work)
{
    GainOracle *oracle = context;
    const Kinds *kinds = &oracle->order.proof->kinds;
    take_profits(&oracle->knapsack, profits_at);
    double gain = -INFINITY, savings = INFINITY;
    for (size_t kind = 0; kind < kinds->count; kind++) {
        const double level = level_of(&oracle->order, kind), floor = level + fmax(gain, enough);
        if (savings > floor)
            savings = fmin(savings, solve_conflict_knapsack(&oracle->knapsack,
                                                            kinds->capacities[kind], floor));
        gain = isinf(level) ? gain : fmax(gain, savings - level);
    }
    *work += oracle->knapsack.work;
    oracle->knapsack.work = 0;
    return gain;
}

// The group's own best spot may be better still.
static void add_groups_at(GainOracle *oracle, Spot spot, const uint32_t *all, Pricing *pricing)
{
    const Instance *instance = oracle->order.proof->instance;
    const Kinds *kinds = &oracle->order.proof->kinds;
    double *room = NEW(double, 3 * instance->rows);
    uint32_t *rows = NEW(uint32_t, instance->rows);
    for (size_t row = 0; row < instance->rows; row++)
        room[row] = pricing->duals[row] - cost_from(instance, row, point_at(instance->net, spot));
    take_profits(&oracle->knapsack, &(Profits){all, room, instance->rows});
    for (size_t kind = 0; kind < kinds->count; kind++) {
        solve_conflict_knapsack(&oracle->knapsack, kinds->capacities[kind],
                                level_of(&oracle->order, kind));
        Candidate group = {rows, chosen_rows(&oracle->knapsack, rows), kind, 0};
        if (group.count == 0 || has_candidate(&pricing->found, group))
            continue;
        const Customers customers = gather_customers(instance, rows, group.count, room);
        const Location best = locate(instance->net, &customers, spot, COLUMN_TOLERANCE);
        group.cost = best.cost + kinds->fees[kind];
        add_candidate(&pricing->found, group);
        pricing->work += best.work;
    }
    free(room);
    free(rows);
}

static double price(const void *context, Pricing *pricing)
{
    const PricingTask order = {context, pricing};
    const Instance *instance = order.proof->instance;
    bool *is_tied = NEW(bool, instance->rows);
    uint32_t *all = NEW(uint32_t, instance->rows);
    for (uint32_t row = 0; row < instance->rows; row++) {
        all[row] = row;
        if (pricing->decisions->leaders[row] != row)
            is_tied[row] = is_tied[pricing->decisions->leaders[row]] = true;
    }
    const PricedSpots priced =
        price_spots(&(SpotQuery){instance, pricing->duals, is_tied, bound_gain, new_oracle,
                                 free_oracle, &order, pricing->tolerance},
                    pricing->budget);
    GainOracle *oracle = new_oracle(&order);
    for (size_t s = 0; s < priced.count && isfinite(priced.ceiling); s++)
        add_groups_at(oracle, priced.spots[s], all, pricing);
    pricing->work += priced.work + oracle->knapsack.work;
    free_oracle(oracle);
    FREE_ALL(priced.spots, is_tied, all);
    return pricing->groups * fmax(priced.ceiling, 0);
}

static double adopt(void *context, const size_t *group_of)
{
    Proof *proof = context;
    Plan plan = group_of ? give_facilities(proof->instance, group_of) : (Plan){0};
    accept_plan(proof->instance, proof->best, &plan);
    if (proof->budget)
        show_progress_of(proof->budget, proof->best->objective, proof->bound->value);
    return proof->best->objective * (1 - PROVEN_GAP);
}

static Pool groups_of_plan(const Proof *proof)
{
    const Instance *instance = proof->instance;
    Buckets groups = buckets_of(proof->best->group_of, instance->rows, instance->k);
    uint32_t *rows = NEW(uint32_t, instance->rows);
    Pool pool = {0};
    for (size_t kind = 0; kind < proof->kinds.count; kind++)
        for (size_t g = 0; g < bucket_size(&proof->kinds.groups, kind); g++) {
            const size_t group = bucket_members(&proof->kinds.groups, kind)[g];
            const size_t *members = bucket_members(&groups, group),
                         count = bucket_size(&groups, group);
            for (size_t m = 0; m < count; m++)
                rows[m] = (uint32_t)members[m];
            if (count > 0)
                add_candidate(&pool,
                              (Candidate){rows, count, kind,
                                          proof->kinds.fees[kind] +
                                              measure_group(instance, members, count, NONE, NULL)});
        }
    buckets_free(&groups);
    free(rows);
    return pool;
}

void begin_net_proof(Proof *proof, const Instance *instance, Plan *best, const double *duals,
                     Bound *bound)
{
    *proof = (Proof){.instance = instance,
                     .best = best,
                     .kinds = kinds_of(instance, instance->k),
                     .bound = bound};
    const Kinds *kinds = &proof->kinds;
    proof->kind_limits = NEW(KindLimit, kinds->count);
    for (size_t kind = 0; kind < kinds->count; kind++)
        proof->kind_limits[kind] =
            (KindLimit){0, most_of_kind(kinds, kind, best->objective), kinds->fees[kind]};
    proof->prover = new_prover(&(Partitioning){.rows = instance->rows,
                                               .kinds = kinds->count,
                                               .kind_limits = proof->kind_limits,
                                               .precision = PROVEN_GAP / 5,
                                               .context = proof,
                                               .price = price,
                                               .adopt = adopt},
                               groups_of_plan(proof), duals, bound->value);
}

void continue_net_proof(Proof *proof, double work, const Budget *budget)
{
    proof->budget = budget;
    const double open = prove(proof->prover, work, budget);
    proof->bound->root = fmax(proof->bound->root, proof->prover->root_bound);
    add_tree_bound(proof->bound, open, adopt(proof, NULL));
}

void net_proof_free(Proof *proof)
{
    prover_free(proof->prover);
    kinds_free(&proof->kinds);
    free(proof->kind_limits);
}
