#include "methods/colgen/branch_and_price.h"
#include "base/memory.h"
#include "models/partition/measure.h"
#include "models/partition/proof/engine.h"
#include "pricing_exact.h"
#include "pricing_tabu.h"

#include <math.h>

// Far under the gap that counts, for with costs of both signs an objective is small beside its
// worth.
static const double PRECISION = 1e-10;

typedef struct {
    Catalogue catalogue;
    Prover *prover;
} GroupProof;

// Returns what the rows that are left out can gain together.
static double price_leaving(const Market *market)
{
    const Catalogue *catalogue = market->catalogue;
    if (catalogue->quotas[catalogue->kinds].most == 0)
        return 0;
    double total = 0;
    for (uint32_t row = 0; row < market->claim->rows; row++) {
        const double gain = market->prices[row] + market->pricing->bonuses[catalogue->kinds];
        if (market->next_tied[row] != row || gain <= 0)
            continue;
        total += gain;
        if (gain > market->pricing->tolerance)
            add_candidate(&market->pricing->found,
                          (Candidate){&row, 1, catalogue->kinds, worth_of(market->claim, &row, 1)});
    }
    return total;
}

static double close_market(Market *market)
{
    const double total =
        (double)market->claim->problem->k * market->best_gain + price_leaving(market);
    pricer_free(market);
    return total;
}

static double guess(const void *context, Pricing *pricing)
{
    Market market = open_market(context, pricing);
    guess_groups(&market);
    return close_market(&market);
}

static double price(const void *context, Pricing *pricing)
{
    Market market = open_market(context, pricing);
    if (!find_best_group(&market))
        market.best_gain = INFINITY;
    return close_market(&market);
}

static double adopt(void *context, const size_t *group_of)
{
    return consider(((const Catalogue *)context)->claim, group_of);
}

// A row's first price is what it adds to its group, shifted so that all of the plan's groups gain
// alike.
static Pool groups_of_plan(const Catalogue *catalogue, double *prices)
{
    const Claim *claim = catalogue->claim;
    const size_t k = claim->problem->k;
    const double mean = (consider(claim, NULL) - claim->offset) / (double)k,
                 base = claim->offset / (double)claim->rows;
    Buckets groups = members_of(claim->best->labels, claim->rows, k);
    uint32_t *rows = NEW(uint32_t, claim->rows);
    Pool pool = {0};
    for (size_t row = 0; row < claim->rows; row++)
        prices[row] = base;
    for (size_t g = 0; g < k; g++) {
        const size_t count = bucket_size(&groups, g);
        for (size_t m = 0; m < count; m++)
            rows[m] = (uint32_t)bucket_members(&groups, g)[m];
        const double worth = worth_of(claim, rows, count);
        add_candidate(&pool, (Candidate){rows, count, kind_of_slot(catalogue, g), worth});
        for (size_t m = 0; m < count; m++) {
            prices[rows[m]] += base + (mean - worth) / (double)count;
            for (size_t other = 0; other < count; other++)
                prices[rows[m]] += costs_from(claim, rows[m])[rows[other]];
        }
    }
    buckets_free(&groups);
    free(rows);
    return pool;
}

static bool suits(const Claim *claim)
{
    (void)claim;
    return true;
}

static void *begin(const Claim *claim)
{
    GroupProof *proof = NEW(GroupProof, 1);
    Catalogue *catalogue = &proof->catalogue;
    *catalogue = catalogue_of(claim);
    double *prices = NEW(double, claim->rows);
    const Pool groups = groups_of_plan(catalogue, prices);
    const Partitioning problem = {.rows = claim->rows,
                                  .kinds = catalogue->kinds + 1,
                                  .quotas = catalogue->quotas,
                                  .precision = PRECISION,
                                  .context = catalogue,
                                  .price = price,
                                  .adopt = adopt,
                                  .guess = guess,
                                  .largest = claim->most};
    proof->prover = new_prover(&problem, groups, prices, 0);
    free(prices);
    return proof;
}

static double go_on(void *proof, double work, const Budget *budget)
{
    return prove(((GroupProof *)proof)->prover, work, budget);
}

static bool has_ended(const void *proof)
{
    return !can_go_on(((const GroupProof *)proof)->prover);
}

static void end(void *state)
{
    GroupProof *proof = state;
    prover_free(proof->prover);
    catalogue_free(&proof->catalogue);
    free(proof);
}

const Engine BY_GROUPS = {suits, begin, go_on, has_ended, end};
