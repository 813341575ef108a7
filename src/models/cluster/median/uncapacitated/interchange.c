#include "interchange.h"

#include "base/memory.h"
#include "methods/lanes.h"
#include "models/cluster/median/scale.h"
#include "models/cluster/value.h"

#include <math.h>

enum { TRIES_PER_LOOK_AT_CLOCK = 256 };

// A swap must gain this share of what a group costs.
static const double TOLERANCE = 1e-6;
// A kick may at first lose this share of what a group costs.
static const double HEAT = 0.03;
// Of the kicks, these close any centre, and the others the one that suits best.
static const double FAR_SHARE = 0.2;

// A swap opens before it closes.
static size_t most_open(const CostTable *table)
{
    return table->problem->k + 1;
}

Swaps new_swaps(const CostTable *table)
{
    return (Swaps){.table = table,
                   .open = NEW(size_t, most_open(table)),
                   .open_floors = NEW(float, table->blocks *most_open(table)),
                   .place_in_open = NEW(size_t, table->centers),
                   .firsts = NEW_ALIGNED(float, table->places),
                   .seconds = NEW_ALIGNED(float, table->places),
                   .servers = NEW_ALIGNED(uint32_t, table->places),
                   .reaches = NEW(float, table->blocks),
                   .clienteles = NEW(Clientele, table->places),
                   .clientele_counts = NEW(uint8_t, table->blocks),
                   .losses = NEW(double, table->centers),
                   .changed_at = NEW(size_t, table->places),
                   .tried_at = NEW(size_t, table->centers),
                   .blocks = NEW(uint32_t, table->blocks),
                   .relieved = NEW(uint32_t, table->places),
                   .reliefs = NEW(double, table->centers)};
}

void swaps_free(const Swaps *swaps)
{
    FREE_ALL(swaps->open, swaps->open_floors, swaps->place_in_open, swaps->firsts, swaps->seconds,
             swaps->servers, swaps->reaches, swaps->clienteles, swaps->clientele_counts,
             swaps->losses, swaps->changed_at, swaps->tried_at, swaps->journal, swaps->blocks,
             swaps->relieved, swaps->reliefs);
}

static void sort_into_clienteles(Swaps *swaps, size_t block)
{
    Clientele *clienteles = swaps->clienteles + block * BLOCK;
    size_t count = swaps->clientele_counts[block];
    for (size_t c = 0; c < count; c++)
        swaps->losses[clienteles[c].center] -= clienteles[c].loss;
    count = 0;
    for (size_t place = block * BLOCK; place < (block + 1) * BLOCK; place++) {
        size_t c = 0;
        while (c < count && clienteles[c].center != swaps->servers[place])
            c++;
        if (c == count)
            clienteles[count++] = (Clientele){swaps->servers[place], 0};
        clienteles[c].loss += (double)swaps->seconds[place] - swaps->firsts[place];
    }
    for (size_t c = 0; c < count; c++)
        swaps->losses[clienteles[c].center] += clienteles[c].loss;
    swaps->clientele_counts[block] = (uint8_t)count;
}

typedef struct {
    float firsts[BLOCK], seconds[BLOCK];
    uint32_t servers[BLOCK];
} Service;

// By the open centres within this reach.
VECTORIZED static Service service_of(Swaps *swaps, size_t block, float reach)
{
    const CostTable *table = swaps->table;
    const float *floors = swaps->open_floors + block * most_open(table);
    Service service;
    for (size_t i = 0; i < BLOCK; i++) {
        service.firsts[i] = service.seconds[i] = table->ceiling;
        service.servers[i] = (uint32_t)*swaps->open;
    }
    for (size_t o = 0; o < swaps->open_count; o++) {
        if (floors[o] > reach)
            continue;
        const uint32_t center = (uint32_t)swaps->open[o];
        const float *costs = costs_in(table, center, block);
        AS_VECTORS
        for (size_t i = 0; i < BLOCK; i++) {
            const float worse = MAX(service.firsts[i], costs[i]);
            service.servers[i] = costs[i] < service.firsts[i] ? center : service.servers[i];
            service.seconds[i] = MIN(service.seconds[i], worse);
            service.firsts[i] = MIN(service.firsts[i], costs[i]);
        }
    }
    swaps->work += (double)swaps->open_count / 8 + 20;
    return service;
}

static void serve_block(Swaps *swaps, size_t block)
{
    const CostTable *table = swaps->table;
    const float guess = 2 * swaps->reaches[block];
    Service service = service_of(swaps, block, guess);
    swaps->reaches[block] = reach_of(table, block, service.seconds);
    if (swaps->reaches[block] > guess) {
        service = service_of(swaps, block, swaps->reaches[block]);
        swaps->reaches[block] = reach_of(table, block, service.seconds);
    }
    for (size_t i = 0, place = block * BLOCK; i < BLOCK; i++, place++) {
        const bool is_row = place < table->problem->rows;
        if (service.firsts[i] != swaps->firsts[place] ||
            service.seconds[i] != swaps->seconds[place])
            swaps->changed_at[place] = swaps->clock;
        swaps->value += is_row ? (double)service.firsts[i] - swaps->firsts[place] : 0;
        swaps->firsts[place] = service.firsts[i];
        swaps->seconds[place] = service.seconds[i];
        swaps->servers[place] = service.servers[is_row ? i : 0];
    }
    sort_into_clienteles(swaps, block);
    swaps->work += 25;
}

static void put_in_open(Swaps *swaps, size_t place, size_t center)
{
    const CostTable *table = swaps->table;
    swaps->open[swaps->place_in_open[center] = place] = center;
    for (size_t block = 0; block < table->blocks; block++)
        swaps->open_floors[block * most_open(table) + place] =
            table->floors[center * table->blocks + block];
    swaps->work += (double)table->blocks / 8;
}

static void note_open(Swaps *swaps, size_t center)
{
    put_in_open(swaps, swaps->open_count++, center);
    swaps->value += scaled_fee(swaps->table, center);
}

static void note_closed(Swaps *swaps, size_t center)
{
    swaps->open_count--;
    put_in_open(swaps, swaps->place_in_open[center], swaps->open[swaps->open_count]);
    swaps->place_in_open[center] = NONE;
    swaps->value -= scaled_fee(swaps->table, center);
}

static void find_cheapest(Swaps *swaps)
{
    swaps->cheapest = *swaps->open;
    for (size_t o = 1; o < swaps->open_count; o++)
        if (swaps->losses[swaps->open[o]] < swaps->losses[swaps->cheapest])
            swaps->cheapest = swaps->open[o];
}

void open_centers(Swaps *swaps, Centers centers)
{
    const CostTable *table = swaps->table;
    for (size_t center = 0; center < table->centers; center++) {
        swaps->place_in_open[center] = NONE;
        swaps->losses[center] = -scaled_fee(table, center);
    }
    CLEAR(swaps->firsts, table->places);
    CLEAR(swaps->clientele_counts, table->blocks);
    CLEAR(swaps->tried_at, table->centers);
    swaps->value = 0;
    swaps->open_count = 0;
    swaps->clock++;
    for (size_t c = 0; c < centers.count; c++)
        note_open(swaps, centers.list[c]);
    for (size_t block = 0; block < table->blocks; block++)
        serve_block(swaps, block);
    find_cheapest(swaps);
}

static void make_swap(Swaps *swaps, Swap swap)
{
    const CostTable *table = swaps->table;
    swaps->clock++;
    if (swap.opened != NONE)
        note_open(swaps, swap.opened);
    if (swap.closed != NONE)
        note_closed(swaps, swap.closed);
    const float *a = table->floors + MIN(swap.opened, swap.closed) * table->blocks;
    const size_t other = MAX(swap.opened, swap.closed);
    const float *b = other == NONE ? a : table->floors + other * table->blocks;
    for (size_t block = 0; block < table->blocks; block++)
        if (MIN(a[block], b[block]) <= swaps->reaches[block])
            serve_block(swaps, block);
    find_cheapest(swaps);
    RESERVE(swaps->journal, swaps->journal_capacity, swaps->journal_count + 1);
    swaps->journal[swaps->journal_count++] = swap;
}

static void go_back(Swaps *swaps, size_t journal_count)
{
    while (swaps->journal_count > journal_count) {
        const Swap swap = swaps->journal[--swaps->journal_count];
        make_swap(swaps, (Swap){swap.closed, swap.opened});
        swaps->journal_count--;
    }
}

// Returns what the rows in reach gain by the centre. Each open centre's relief becomes what its own
// rows would then lose less without it, and those that have one are listed.
static double price_opening(Swaps *swaps, size_t center, size_t *relieved_count)
{
    const size_t count = blocks_in_reach(swaps->table, center, swaps->reaches, swaps->blocks);
    float gains[BLOCK] = {0};
    size_t relieved = 0;
    for (size_t b = 0; b < count; b++) {
        const size_t start = swaps->blocks[b] * (size_t)BLOCK;
        const float *costs = costs_in(swaps->table, center, swaps->blocks[b]);
        const float *firsts = swaps->firsts + start, *seconds = swaps->seconds + start;
        float losses[BLOCK], own[BLOCK];
        AS_VECTORS
        for (size_t i = 0; i < BLOCK; i++) {
            const float change = MIN(costs[i], seconds[i]) - firsts[i];
            losses[i] = MAX(change, 0);
            gains[i] += losses[i] - change;
        }
        const Clientele *clientele = swaps->clienteles + start;
        for (size_t left = swaps->clientele_counts[swaps->blocks[b]]; left > 0;
             left--, clientele++) {
            AS_VECTORS
            for (size_t i = 0; i < BLOCK; i++)
                own[i] = swaps->servers[start + i] == clientele->center ? losses[i] : 0;
            swaps->relieved[relieved] = clientele->center;
            relieved += swaps->reliefs[clientele->center] == 0;
            swaps->reliefs[clientele->center] += clientele->loss - add_sixteen(own);
        }
    }
    swaps->work += 3 * (double)count + (double)swaps->table->blocks / 16 + 10;
    *relieved_count = relieved;
    return add_sixteen(gains);
}

// The best centre to close for this one, or NONE, with the change in value.
static Ranked best_swap_for(Swaps *swaps, size_t center)
{
    size_t count = 0;
    const double change = scaled_fee(swaps->table, center) - price_opening(swaps, center, &count);
    Ranked best = {swaps->losses[swaps->cheapest], swaps->cheapest};
    if (swaps->open_count < swaps->table->problem->k && best.key >= 0)
        best = (Ranked){0, NONE};
    for (const uint32_t *open = swaps->relieved; open < swaps->relieved + count; open++) {
        const double loss = swaps->losses[*open] - swaps->reliefs[*open];
        best = loss < best.key ? (Ranked){loss, *open} : best;
        swaps->reliefs[*open] = 0;
    }
    return (Ranked){change + best.key, best.index};
}

// The price is in single precision, so the value has the last word.
static bool try_swap(Swaps *swaps, Swap swap, double change)
{
    const double value = swaps->value, least = LEAST_SCALED * swaps->table->ceiling;
    const double tolerance = TOLERANCE * MAX(value, least) / (double)swaps->open_count;
    if (!(change < -tolerance))
        return false;
    make_swap(swaps, swap);
    if (swaps->value < value - tolerance / 2)
        return true;
    go_back(swaps, swaps->journal_count - 1);
    return false;
}

static void descend_without(Swaps *swaps, Centers candidates, size_t barred, const Budget *budget)
{
    for (size_t c = 0, idle = 0, tries = 0; idle < candidates.count;
         c = c + 1 < candidates.count ? c + 1 : 0, idle++) {
        const size_t center = candidates.list[c];
        if (swaps->tried_at[center] > swaps->changed_at[swaps->table->homes[center]] ||
            swaps->place_in_open[center] != NONE || center == barred)
            continue;
        if (++tries % TRIES_PER_LOOK_AT_CLOCK == 0 && budget_is_spent(budget))
            return;
        const Ranked best = best_swap_for(swaps, center);
        idle = try_swap(swaps, (Swap){center, best.index}, best.key) ? 0 : idle;
        swaps->tried_at[center] = swaps->clock + 1;
        while (swaps->open_count > 1 &&
               try_swap(swaps, (Swap){NONE, swaps->cheapest}, swaps->losses[swaps->cheapest]))
            idle = 0;
    }
    swaps->work += (double)candidates.count / 2;
}

void interchange_descend(Swaps *swaps, Centers candidates, const Budget *budget)
{
    CLEAR(swaps->tried_at, swaps->table->centers);
    descend_without(swaps, candidates, NONE, budget);
}

static void kick(Swaps *swaps, Centers candidates, size_t center, Rng *rng, const Budget *budget)
{
    const size_t closed = rng_chance(rng, FAR_SHARE)
                              ? swaps->open[rng_below(rng, swaps->open_count)]
                              : best_swap_for(swaps, center).index;
    make_swap(swaps, (Swap){center, closed});
    swaps->tried_at[center] = swaps->clock + 1;
    descend_without(swaps, candidates, closed, budget);
}

// The journal leads back to the best centres so far.
void shake(Swaps *swaps, Centers candidates, double work, Rng *rng, const Budget *budget)
{
    const double end = swaps->work + work, heat = HEAT * swaps->value / (double)swaps->open_count;
    double least = swaps->value;
    swaps->journal_count = 0;
    while (swaps->work++ < end && !budget_is_spent(budget)) {
        const size_t center = candidates.list[rng_below(rng, candidates.count)];
        if (swaps->place_in_open[center] != NONE)
            continue;
        const size_t before = swaps->journal_count;
        const double allowed = swaps->value + heat * rng_unit(rng) * (end - swaps->work) / work;
        kick(swaps, candidates, center, rng, budget);
        if (swaps->value <= least) {
            least = swaps->value;
            swaps->journal_count = 0;
        } else if (swaps->value > allowed) {
            go_back(swaps, before);
            for (size_t c = 0; c < candidates.count; c++)
                swaps->tried_at[candidates.list[c]] = swaps->clock + 1;
        }
    }
    go_back(swaps, 0);
}

// A centre that is a row serves itself, even where another is as near.
bool offer_plan(const Swaps *swaps, Plan *best)
{
    const CostTable *table = swaps->table;
    const Problem *problem = table->problem;
    if (swaps->value > table->scale * best->objective)
        return false;
    Plan plan = new_plan(problem);
    COPY(plan.centers, swaps->open, swaps->open_count);
    for (size_t place = 0; place < problem->rows; place++)
        plan.group_of[table->row_at[place]] = swaps->place_in_open[swaps->servers[place]];
    for (size_t g = 0; g < swaps->open_count && !problem->sites.count; g++)
        plan.group_of[plan.centers[g]] = g;
    value_plan(problem, &plan, NULL);
    return keep_better(best, &plan);
}
