#include "branch_and_price.h"

#include "base/memory.h"
#include "conflict_knapsack.h"
#include "facilities.h"
#include "models/cluster/value.h"

static const double COLUMN_TOLERANCE = 1e-11;

typedef struct {
    const Proof *proof;
    const Pricing *pricing;
} Order;

typedef struct {
    Order order;
    Chooser chooser;
} Appraiser;

static void *new_appraiser(const void *context)
{
    const Order *order = context;
    const Appraiser appraiser = {*order, new_chooser(order->proof->problem, order->pricing->rules)};
    return CLONE(&appraiser, 1);
}

static void free_appraiser(void *appraiser)
{
    chooser_free(&((Appraiser *)appraiser)->chooser);
    free(appraiser);
}

// What a facility of the kind must earn before it gains.
static double level_of(const Order *order, size_t kind)
{
    return order->proof->kinds.fees[kind] - order->pricing->bonuses[kind];
}

// Kinds grow smaller, so none earns more than the one before it.
static double appraise(void *context, const Bids *bids, double enough, double *work)
{
    Appraiser *appraiser = context;
    const Kinds *kinds = &appraiser->order.proof->kinds;
    take_bids(&appraiser->chooser, bids);
    double gain = -INFINITY, earnings = INFINITY;
    for (size_t kind = 0; kind < kinds->count; kind++) {
        const double level = level_of(&appraiser->order, kind), floor = level + fmax(gain, enough);
        if (earnings > floor)
            earnings = fmin(earnings, choose(&appraiser->chooser, kinds->capacities[kind], floor));
        gain = isinf(level) ? gain : fmax(gain, earnings - level);
    }
    *work += appraiser->chooser.work;
    appraiser->chooser.work = 0;
    return gain;
}

// The group's own best spot may be better still.
static void add_groups_at(Appraiser *appraiser, Spot spot, const uint32_t *all, Pricing *pricing)
{
    const Problem *problem = appraiser->order.proof->problem;
    const Kinds *kinds = &appraiser->order.proof->kinds;
    double *room = NEW(double, 3 * problem->rows);
    uint32_t *rows = NEW(uint32_t, problem->rows);
    for (size_t row = 0; row < problem->rows; row++)
        room[row] = pricing->prices[row] - cost_from(problem, row, point_at(net_of(problem), spot));
    take_bids(&appraiser->chooser, &(Bids){all, room, problem->rows});
    for (size_t kind = 0; kind < kinds->count; kind++) {
        choose(&appraiser->chooser, kinds->capacities[kind], level_of(&appraiser->order, kind));
        Candidate group = {rows, chosen_rows(&appraiser->chooser, rows), kind, 0};
        if (group.count == 0 || has_candidate(&pricing->found, group))
            continue;
        const Crowd crowd = gather_crowd(problem, rows, group.count, room);
        const Location best = locate(net_of(problem), &crowd, spot, COLUMN_TOLERANCE);
        group.cost = best.cost + kinds->fees[kind];
        add_candidate(&pricing->found, group);
        pricing->work += best.work;
    }
    free(room);
    free(rows);
}

static double price(const void *context, Pricing *pricing)
{
    const Order order = {context, pricing};
    const Problem *problem = order.proof->problem;
    bool *is_tied = NEW(bool, problem->rows);
    uint32_t *all = NEW(uint32_t, problem->rows);
    for (uint32_t row = 0; row < problem->rows; row++) {
        all[row] = row;
        if (pricing->rules->leaders[row] != row)
            is_tied[row] = is_tied[pricing->rules->leaders[row]] = true;
    }
    const Survey survey =
        scout(&(SpotQuery){problem, pricing->prices, is_tied, appraise, new_appraiser,
                           free_appraiser, &order, pricing->tolerance},
              pricing->budget);
    Appraiser *appraiser = new_appraiser(&order);
    for (size_t s = 0; s < survey.count && isfinite(survey.ceiling); s++)
        add_groups_at(appraiser, survey.spots[s], all, pricing);
    pricing->work += survey.work + appraiser->chooser.work;
    free_appraiser(appraiser);
    FREE_ALL(survey.spots, is_tied, all);
    return pricing->groups * fmax(survey.ceiling, 0);
}

static double adopt(void *context, const size_t *group_of)
{
    Proof *proof = context;
    Plan plan = group_of ? give_facilities(proof->problem, group_of) : (Plan){0};
    keep_better(proof->best, &plan);
    if (proof->budget && proof->budget->progress)
        proof->budget->progress(proof->best->objective, proof->bound);
    return proof->best->objective * (1 - PROVEN_GAP);
}

static Pool groups_of_plan(const Proof *proof)
{
    const Problem *problem = proof->problem;
    Buckets groups = buckets_of(proof->best->group_of, problem->rows, problem->k);
    uint32_t *rows = NEW(uint32_t, problem->rows);
    Pool pool = {0};
    for (size_t kind = 0; kind < proof->kinds.count; kind++)
        for (size_t g = 0; g < bucket_size(&proof->kinds.groups, kind); g++) {
            const size_t group = bucket_members(&proof->kinds.groups, kind)[g];
            const size_t *members = bucket_members(&groups, group),
                         count = bucket_size(&groups, group);
            for (size_t m = 0; m < count; m++)
                rows[m] = (uint32_t)members[m];
            if (count > 0)
                add_candidate(&pool, (Candidate){rows, count, kind,
                                                 proof->kinds.fees[kind] +
                                                     measure_group(problem, members, count, NONE,
                                                                   NULL, NULL)});
        }
    buckets_free(&groups);
    free(rows);
    return pool;
}

void begin_net_proof(Proof *proof, const Problem *problem, Plan *best, const double *prices,
                     double bound)
{
    *proof = (Proof){
        .problem = problem, .best = best, .kinds = kinds_of(problem, problem->k), .bound = bound};
    const Kinds *kinds = &proof->kinds;
    proof->quotas = NEW(Quota, kinds->count);
    for (size_t kind = 0; kind < kinds->count; kind++)
        proof->quotas[kind] =
            (Quota){0, most_of_kind(kinds, kind, best->objective), kinds->fees[kind]};
    proof->prover = new_prover(&(Partitioning){.rows = problem->rows,
                                               .kinds = kinds->count,
                                               .quotas = proof->quotas,
                                               .precision = PROVEN_GAP / 5,
                                               .context = proof,
                                               .price = price,
                                               .adopt = adopt},
                               groups_of_plan(proof), prices, bound);
}

double continue_net_proof(Proof *proof, double work, const Budget *budget)
{
    proof->budget = budget;
    return proof->bound = fmax(proof->bound, prove(proof->prover, work, budget));
}

void net_proof_free(Proof *proof)
{
    prover_free(proof->prover);
    kinds_free(&proof->kinds);
    free(proof->quotas);
}
