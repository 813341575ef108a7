#include "methods/colgen/branch_and_price.h"
#include "base/memory.h"
#include "models/partition/measure.h"
#include "models/partition/proof/engine.h"
#include "pricing_exact.h"
#include "pricing_tabu.h"

#include <math.h>

// Far under the gap that counts, for with costs of both signs an objective is small beside its
// scaled cost.
static const double PRECISION = 1e-10;

typedef struct {
    PricingTables tables;
    Prover *prover;
} GroupProof;

// Returns what the rows that are left out can gain together.
static double price_leaving(const Pricer *pricer)
{
    const PricingTables *tables = pricer->tables;
    if (tables->kind_limits[tables->kinds].most == 0)
        return 0;
    double total = 0;
    for (uint32_t row = 0; row < pricer->scaled->rows; row++) {
        const double gain = pricer->duals[row] + pricer->pricing->kind_duals[tables->kinds];
        if (pricer->next_tied[row] != row || gain <= 0)
            continue;
        total += gain;
        if (gain > pricer->pricing->tolerance)
            add_candidate(
                &pricer->pricing->found,
                (Candidate){&row, 1, tables->kinds, scaled_cost_of(pricer->scaled, &row, 1)});
    }
    return total;
}

static double finish_pricing(Pricer *pricer)
{
    const double total =
        (double)pricer->scaled->instance->k * pricer->best_gain + price_leaving(pricer);
    pricer_free(pricer);
    return total;
}

static double guess(const void *context, Pricing *pricing)
{
    Pricer pricer = new_pricer(context, pricing);
    guess_groups(&pricer);
    return finish_pricing(&pricer);
}

static double price(const void *context, Pricing *pricing)
{
    Pricer pricer = new_pricer(context, pricing);
    if (!find_best_group(&pricer))
        pricer.best_gain = INFINITY;
    return finish_pricing(&pricer);
}

static double adopt(void *context, const size_t *group_of)
{
    return offer_grouping_to_proof(((const PricingTables *)context)->scaled, group_of);
}

// A row's first dual is what it adds to its group, shifted so that all of the plan's groups gain
// alike.
static Pool groups_of_plan(const PricingTables *tables, double *duals)
{
    const ScaledInstance *scaled = tables->scaled;
    const size_t k = scaled->instance->k;
    const double mean = (offer_grouping_to_proof(scaled, NULL) - scaled->offset) / (double)k,
                 base = scaled->offset / (double)scaled->rows;
    Buckets groups = members_of(scaled->best->labels, scaled->rows, k);
    uint32_t *rows = NEW(uint32_t, scaled->rows);
    Pool pool = {0};
    for (size_t row = 0; row < scaled->rows; row++)
        duals[row] = base;
    for (size_t g = 0; g < k; g++) {
        const size_t count = bucket_size(&groups, g);
        for (size_t m = 0; m < count; m++)
            rows[m] = (uint32_t)bucket_members(&groups, g)[m];
        const double scaled_cost = scaled_cost_of(scaled, rows, count);
        add_candidate(&pool, (Candidate){rows, count, kind_of_slot(tables, g), scaled_cost});
        for (size_t m = 0; m < count; m++) {
            duals[rows[m]] += base + (mean - scaled_cost) / (double)count;
            for (size_t other = 0; other < count; other++)
                duals[rows[m]] += costs_from(scaled, rows[m])[rows[other]];
        }
    }
    buckets_free(&groups);
    free(rows);
    return pool;
}

static bool suits(const ScaledInstance *scaled)
{
    (void)scaled;
    return true;
}

static void *begin(const ScaledInstance *scaled)
{
    GroupProof *proof = NEW(GroupProof, 1);
    PricingTables *tables = &proof->tables;
    *tables = pricing_tables_of(scaled);
    double *duals = NEW(double, scaled->rows);
    const Pool groups = groups_of_plan(tables, duals);
    const Partitioning master = {.rows = scaled->rows,
                                 .kinds = tables->kinds + 1,
                                 .kind_limits = tables->kind_limits,
                                 .precision = PRECISION,
                                 .context = tables,
                                 .price = price,
                                 .adopt = adopt,
                                 .guess = guess,
                                 .largest = scaled->most};
    proof->prover = new_prover(&master, groups, duals, 0);
    free(duals);
    return proof;
}

static double go_on(void *proof, double work, const Budget *budget)
{
    return prove(((GroupProof *)proof)->prover, work, budget);
}

static double root_bound(const void *proof)
{
    return ((const GroupProof *)proof)->prover->root_bound;
}

static bool has_ended(const void *proof)
{
    return !can_go_on(((const GroupProof *)proof)->prover);
}

static void end(void *state)
{
    GroupProof *proof = state;
    prover_free(proof->prover);
    pricing_tables_free(&proof->tables);
    free(proof);
}

const Engine BRANCH_AND_PRICE = {suits, begin, go_on, root_bound, has_ended, end};
