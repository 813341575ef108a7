#include "lagrangian.h"

#include "base/memory.h"
#include "base/pipeline.h"
#include "methods/lanes.h"
#include "models/cluster/median/scale.h"

#include <float.h>
#include <math.h>

enum {
    STEPS_PER_ROUND = 15,
    PATIENCE = 5,
    SPARE_CENTERS = 20,
    CENTERS_PER_JOB = 128,
    BLOCKS_PER_THREAD = 40000
};

// A centre with this share stays in the core. A random few start with the second.
static const double LEAST_SHARE = 1e-4, FIRST_SHARE = 0.01;
// A draw adds up to so much to each share, since the best plan may have centres of none.
static const double MOST_NOISE = 5;
// The steps end when they are this short.
static const double LAST_STEP = 2e-3;

// Rounds twice, which the last factor makes up for.
VECTORIZED static double earning_of(const Shortlist *shortlist, size_t center, uint32_t *blocks)
{
    enum { HALF = BLOCK / 2 };
    const size_t count = blocks_in_reach(shortlist->table, center, shortlist->reaches, blocks);
    double sums[HALF] = {0}, sum = 0;
    for (size_t b = 0; b < count; b++) {
        const float *costs = costs_in(shortlist->table, center, blocks[b]);
        const float *bids = shortlist->bids + blocks[b] * (size_t)BLOCK;
        AS_VECTORS
        for (size_t i = 0; i < HALF; i++) {
            const float first = bids[i] - costs[i], second = bids[HALF + i] - costs[HALF + i];
            sums[i] += MAX(first, 0) + MAX(second, 0);
        }
    }
    for (size_t i = 0; i < HALF; i++)
        sum += sums[i];
    return sum * (1 + FLT_EPSILON);
}

static void make_offers(void *context, size_t begin, size_t end)
{
    const Shortlist *shortlist = context;
    uint32_t *blocks = NEW(uint32_t, shortlist->table->blocks);
    for (size_t c = begin; c < end; c++) {
        const size_t center = shortlist->centers[c];
        shortlist->offers[c] = (Ranked){
            scaled_fee(shortlist->table, center) - earning_of(shortlist, center, blocks), center};
    }
    free(blocks);
}

static void count_takers(const Shortlist *shortlist, size_t center, uint32_t *blocks)
{
    const size_t count = blocks_in_reach(shortlist->table, center, shortlist->reaches, blocks);
    for (size_t b = 0; b < count; b++) {
        const float *restrict costs = costs_in(shortlist->table, center, blocks[b]);
        const float *restrict bids = shortlist->bids + blocks[b] * (size_t)BLOCK;
        float *restrict takers = shortlist->takers + blocks[b] * (size_t)BLOCK;
        INDEPENDENT_ITERATIONS
        AS_VECTORS
        for (size_t i = 0; i < BLOCK; i++)
            takers[i] += costs[i] < bids[i] ? 1 : 0;
    }
}

static void find_excess(Shortlist *shortlist)
{
    const CostTable *table = shortlist->table;
    uint32_t *blocks = NEW(uint32_t, table->blocks);
    CLEAR(shortlist->takers, table->places);
    for (size_t c = 0; c < shortlist->count; c++)
        shortlist->shares[shortlist->centers[c]] *= 1 - RECENCY;
    for (size_t c = 0; c < shortlist->chosen_count; c++) {
        count_takers(shortlist, shortlist->offers[c].index, blocks);
        shortlist->shares[shortlist->offers[c].index] += RECENCY;
    }
    for (size_t place = 0; place < table->problem->rows; place++)
        shortlist->volume.excess[table->row_at[place]] = 1 - shortlist->takers[place];
    free(blocks);
}

// Returns their sum.
static double set_bids(Shortlist *shortlist, const double *prices)
{
    const CostTable *table = shortlist->table;
    double sum = 0;
    for (size_t place = 0; place < table->problem->rows; place++)
        sum += shortlist->bids[place] = (float)MIN(prices[table->row_at[place]], table->ceiling);
    for (size_t block = 0; block < table->blocks; block++)
        shortlist->reaches[block] = reach_of(table, block, shortlist->bids + block * BLOCK);
    return sum;
}

// Returns the bound at these prices, if there were only the first `count` centres.
static double relax(Shortlist *shortlist, const double *prices, size_t count)
{
    const CostTable *table = shortlist->table;
    const size_t k = MIN(table->problem->k, count);
    double bound = set_bids(shortlist, prices);
    const size_t looks = count * (table->blocks / MIN(k, 8) + 10);
    parallel_for(count, CENTERS_PER_JOB, MIN(shortlist->threads, 1 + looks / BLOCKS_PER_THREAD),
                 make_offers, shortlist);
    select_least(shortlist->offers, count, k);
    shortlist->chosen_count = 0;
    for (size_t c = 0; c < k; c++) {
        const Ranked offer = shortlist->offers[c];
        if (offer.key >= 0)
            continue;
        bound += offer.key;
        shortlist->offers[c] = shortlist->offers[shortlist->chosen_count];
        shortlist->offers[shortlist->chosen_count++] = offer;
    }
    shortlist->work += (double)(looks + 2 * table->places);
    return bound;
}

// To open a centre that was not chosen, the dearest of those that were must make way.
static void strike_off(Shortlist *shortlist, double bound, double cutoff)
{
    const Ranked *offers = shortlist->offers;
    double dearest = shortlist->chosen_count < shortlist->table->problem->k ? 0 : -INFINITY;
    for (size_t c = 0; c < shortlist->chosen_count; c++)
        dearest = fmax(dearest, offers[c].key);
    size_t kept = 0;
    for (size_t c = 0; c < shortlist->count; c++)
        if (c < MAX(shortlist->chosen_count, 1) || bound + offers[c].key - dearest < cutoff)
            shortlist->offers[kept++] = offers[c];
    shortlist->count = kept;
}

// Those that were chosen lately, and half as many again that earn most (Avella, Sassano and
// Vasil'ev, 2007).
static void choose_core(Shortlist *shortlist)
{
    Ranked *offers = shortlist->offers;
    size_t favoured = 0;
    for (size_t c = 0; c < shortlist->count; c++) {
        const bool is_favoured = shortlist->shares[offers[c].index] > LEAST_SHARE;
        offers[c].key = is_favoured ? -INFINITY : offers[c].key;
        favoured += is_favoured;
    }
    const size_t k = shortlist->table->problem->k;
    shortlist->core_count = MIN(favoured + favoured / 2 + k + SPARE_CENTERS, shortlist->count);
    select_least(offers, shortlist->count, shortlist->core_count);
    for (size_t c = 0; c < shortlist->count; c++)
        shortlist->centers[c] = offers[c].index;
}

Shortlist *new_shortlist(const CostTable *table, const Plan *plan, size_t threads)
{
    const size_t rows = table->problem->rows;
    Shortlist *shortlist = NEW(Shortlist, 1);
    *shortlist = (Shortlist){.table = table,
                             .centers = new_sequence(table->centers),
                             .count = table->centers,
                             .shares = NEW(double, table->centers),
                             .prices = NEW(double, rows),
                             .paces = NEW(double, rows),
                             .bids = NEW_ALIGNED(float, table->places),
                             .reaches = NEW(float, table->blocks),
                             .offers = NEW(Ranked, table->centers),
                             .threads = threads,
                             .takers = NEW_ALIGNED(float, table->places)};
    shortlist->volume = new_volume(rows, shortlist->paces);
    guess_prices(table->problem, plan, table->scale, shortlist->prices, shortlist->paces);
    const double bound = relax(shortlist, shortlist->prices, shortlist->count);
    find_excess(shortlist);
    begin_volume(&shortlist->volume, shortlist->prices, bound, PATIENCE);
    for (size_t c = 0; c < table->centers; c++)
        if (scramble(c) % table->centers < 4 * table->problem->k + SPARE_CENTERS)
            shortlist->shares[c] += FIRST_SHARE;
    choose_core(shortlist);
    return shortlist;
}

void shortlist_free(Shortlist *shortlist)
{
    volume_free(&shortlist->volume);
    FREE_ALL(shortlist->centers, shortlist->shares, shortlist->prices, shortlist->paces,
             shortlist->bids, shortlist->reaches, shortlist->offers, shortlist->takers, shortlist);
}

bool shorten(Shortlist *shortlist, double objective, const Budget *budget)
{
    const CostTable *table = shortlist->table;
    const double cutoff = cutoff_below(table->problem, table->scale, objective);
    Volume *volume = &shortlist->volume;
    for (size_t step = 0;
         step < STEPS_PER_ROUND && !budget_is_spent(budget) && propose_prices(volume, cutoff);
         step++) {
        const double bound = relax(shortlist, volume->trial, shortlist->core_count);
        find_excess(shortlist);
        judge_prices(volume, bound);
    }
    volume->bound = relax(shortlist, shortlist->prices, shortlist->count);
    shortlist->bound = fmax(shortlist->bound, volume->bound);
    if (volume->bound >= cutoff)
        return false;
    strike_off(shortlist, volume->bound, cutoff);
    choose_core(shortlist);
    return volume->share > LAST_STEP && propose_prices(volume, cutoff);
}

size_t draw_centers(const Shortlist *shortlist, Rng *rng, size_t *centers)
{
    const double noise = MOST_NOISE * rng_unit(rng);
    Ranked *draws = NEW(Ranked, shortlist->core_count);
    for (size_t c = 0; c < shortlist->core_count; c++)
        draws[c] = (Ranked){noise * rng_unit(rng) - shortlist->shares[shortlist->centers[c]],
                            shortlist->centers[c]};
    const size_t count = CLAMP(shortlist->chosen_count, 1, shortlist->core_count);
    select_least(draws, shortlist->core_count, count);
    for (size_t c = 0; c < count; c++)
        centers[c] = draws[c].index;
    free(draws);
    return count;
}
