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
    return table->instance->k + 1;
}

Interchange new_interchange(const CostTable *table)
{
    return (Interchange){.table = table,
                         .open = NEW(size_t, most_open(table)),
                         .open_floors = NEW(float, table->blocks *most_open(table)),
                         .place_in_open = NEW(size_t, table->centers),
                         .firsts = NEW_ALIGNED(float, table->places),
                         .seconds = NEW_ALIGNED(float, table->places),
                         .servers = NEW_ALIGNED(uint32_t, table->places),
                         .reaches = NEW(float, table->blocks),
                         .served_rows = NEW(ServedRows, table->places),
                         .served_counts = NEW(uint8_t, table->blocks),
                         .losses = NEW(double, table->centers),
                         .changed_at = NEW(size_t, table->places),
                         .tried_at = NEW(size_t, table->centers),
                         .blocks = NEW(uint32_t, table->blocks),
                         .relieved = NEW(uint32_t, table->places),
                         .reliefs = NEW(double, table->centers)};
}

void interchange_free(const Interchange *interchange)
{
    FREE_ALL(interchange->open, interchange->open_floors, interchange->place_in_open,
             interchange->firsts, interchange->seconds, interchange->servers, interchange->reaches,
             interchange->served_rows, interchange->served_counts, interchange->losses,
             interchange->changed_at, interchange->tried_at, interchange->journal,
             interchange->blocks, interchange->relieved, interchange->reliefs);
}

static void sort_by_center(Interchange *interchange, size_t block)
{
    ServedRows *served_rows = interchange->served_rows + block * BLOCK;
    size_t count = interchange->served_counts[block];
    for (size_t c = 0; c < count; c++)
        interchange->losses[served_rows[c].center] -= served_rows[c].loss;
    count = 0;
    for (size_t place = block * BLOCK; place < (block + 1) * BLOCK; place++) {
        size_t c = 0;
        while (c < count && served_rows[c].center != interchange->servers[place])
            c++;
        if (c == count)
            served_rows[count++] = (ServedRows){interchange->servers[place], 0};
        served_rows[c].loss += (double)interchange->seconds[place] - interchange->firsts[place];
    }
    for (size_t c = 0; c < count; c++)
        interchange->losses[served_rows[c].center] += served_rows[c].loss;
    interchange->served_counts[block] = (uint8_t)count;
}

typedef struct {
    float firsts[BLOCK], seconds[BLOCK];
    uint32_t servers[BLOCK];
} Service;

// By the open centres within this reach.
VECTORIZED static Service service_of(Interchange *interchange, size_t block, float reach)
{
    const CostTable *table = interchange->table;
    const float *floors = interchange->open_floors + block * most_open(table);
    Service service;
    for (size_t i = 0; i < BLOCK; i++) {
        service.firsts[i] = service.seconds[i] = table->ceiling;
        service.servers[i] = (uint32_t)*interchange->open;
    }
    for (size_t o = 0; o < interchange->open_count; o++) {
        if (floors[o] > reach)
            continue;
        const uint32_t center = (uint32_t)interchange->open[o];
        const float *costs = costs_in(table, center, block);
        AS_VECTORS
        for (size_t i = 0; i < BLOCK; i++) {
            const float worse = MAX(service.firsts[i], costs[i]);
            service.servers[i] = costs[i] < service.firsts[i] ? center : service.servers[i];
            service.seconds[i] = MIN(service.seconds[i], worse);
            service.firsts[i] = MIN(service.firsts[i], costs[i]);
        }
    }
    interchange->work += (double)interchange->open_count / 8 + 20;
    return service;
}

static void serve_block(Interchange *interchange, size_t block)
{
    const CostTable *table = interchange->table;
    const float guess = 2 * interchange->reaches[block];
    Service service = service_of(interchange, block, guess);
    interchange->reaches[block] = reach_of(table, block, service.seconds);
    if (interchange->reaches[block] > guess) {
        service = service_of(interchange, block, interchange->reaches[block]);
        interchange->reaches[block] = reach_of(table, block, service.seconds);
    }
    for (size_t i = 0, place = block * BLOCK; i < BLOCK; i++, place++) {
        const bool is_row = place < table->instance->rows;
        if (service.firsts[i] != interchange->firsts[place] ||
            service.seconds[i] != interchange->seconds[place])
            interchange->changed_at[place] = interchange->clock;
        interchange->value += is_row ? (double)service.firsts[i] - interchange->firsts[place] : 0;
        interchange->firsts[place] = service.firsts[i];
        interchange->seconds[place] = service.seconds[i];
        interchange->servers[place] = service.servers[is_row ? i : 0];
    }
    sort_by_center(interchange, block);
    interchange->work += 25;
}

static void put_in_open(Interchange *interchange, size_t place, size_t center)
{
    const CostTable *table = interchange->table;
    ASSERT(place < most_open(table));
    interchange->open[place] = center;
    interchange->place_in_open[center] = place;
    for (size_t block = 0; block < table->blocks; block++)
        interchange->open_floors[block * most_open(table) + place] =
            table->floors[center * table->blocks + block];
    interchange->work += (double)table->blocks / 8;
}

static void note_open(Interchange *interchange, size_t center)
{
    put_in_open(interchange, interchange->open_count++, center);
    interchange->value += scaled_fee(interchange->table, center);
}

static void note_closed(Interchange *interchange, size_t center)
{
    interchange->open_count--;
    put_in_open(interchange, interchange->place_in_open[center],
                interchange->open[interchange->open_count]);
    interchange->place_in_open[center] = NONE;
    interchange->value -= scaled_fee(interchange->table, center);
}

static void find_cheapest(Interchange *interchange)
{
    interchange->cheapest = *interchange->open;
    for (size_t o = 1; o < interchange->open_count; o++)
        if (interchange->losses[interchange->open[o]] < interchange->losses[interchange->cheapest])
            interchange->cheapest = interchange->open[o];
}

void open_centers(Interchange *interchange, Centers centers)
{
    const CostTable *table = interchange->table;
    for (size_t center = 0; center < table->centers; center++) {
        interchange->place_in_open[center] = NONE;
        interchange->losses[center] = -scaled_fee(table, center);
    }
    CLEAR(interchange->firsts, table->places);
    CLEAR(interchange->served_counts, table->blocks);
    CLEAR(interchange->tried_at, table->centers);
    interchange->value = 0;
    interchange->open_count = 0;
    interchange->clock++;
    for (size_t c = 0; c < centers.count; c++)
        note_open(interchange, centers.list[c]);
    for (size_t block = 0; block < table->blocks; block++)
        serve_block(interchange, block);
    find_cheapest(interchange);
}

static void make_swap(Interchange *interchange, Swap swap)
{
    const CostTable *table = interchange->table;
    interchange->clock++;
    if (swap.opened != NONE)
        note_open(interchange, swap.opened);
    if (swap.closed != NONE)
        note_closed(interchange, swap.closed);
    const float *a = table->floors + MIN(swap.opened, swap.closed) * table->blocks;
    const size_t other = MAX(swap.opened, swap.closed);
    const float *b = other == NONE ? a : table->floors + other * table->blocks;
    for (size_t block = 0; block < table->blocks; block++)
        if (MIN(a[block], b[block]) <= interchange->reaches[block])
            serve_block(interchange, block);
    find_cheapest(interchange);
    RESERVE(interchange->journal, interchange->journal_capacity, interchange->journal_count + 1);
    interchange->journal[interchange->journal_count++] = swap;
}

static void go_back(Interchange *interchange, size_t journal_count)
{
    while (interchange->journal_count > journal_count) {
        const Swap swap = interchange->journal[--interchange->journal_count];
        make_swap(interchange, (Swap){swap.closed, swap.opened});
        interchange->journal_count--;
    }
}

// Returns what the rows in reach gain by the centre. Each open centre's relief becomes what its own
// rows would then lose less without it, and those that have one are listed.
static double evaluate_opening(Interchange *interchange, size_t center, size_t *relieved_count)
{
    const size_t count =
        blocks_in_reach(interchange->table, center, interchange->reaches, interchange->blocks);
    float gains[BLOCK] = {0};
    size_t relieved = 0;
    for (size_t b = 0; b < count; b++) {
        const size_t start = interchange->blocks[b] * (size_t)BLOCK;
        const float *costs = costs_in(interchange->table, center, interchange->blocks[b]);
        const float *firsts = interchange->firsts + start, *seconds = interchange->seconds + start;
        float losses[BLOCK], own[BLOCK];
        AS_VECTORS
        for (size_t i = 0; i < BLOCK; i++) {
            const float change = MIN(costs[i], seconds[i]) - firsts[i];
            losses[i] = MAX(change, 0);
            gains[i] += losses[i] - change;
        }
        const ServedRows *served = interchange->served_rows + start;
        for (size_t left = interchange->served_counts[interchange->blocks[b]]; left > 0;
             left--, served++) {
            AS_VECTORS
            for (size_t i = 0; i < BLOCK; i++)
                own[i] = interchange->servers[start + i] == served->center ? losses[i] : 0;
            interchange->relieved[relieved] = served->center;
            relieved += interchange->reliefs[served->center] == 0;
            interchange->reliefs[served->center] += served->loss - add_sixteen(own);
        }
    }
    interchange->work += 3 * (double)count + (double)interchange->table->blocks / 16 + 10;
    *relieved_count = relieved;
    return add_sixteen(gains);
}

// The best centre to close for this one, or NONE, with the change in value.
static Ranked best_swap_for(Interchange *interchange, size_t center)
{
    size_t count = 0;
    const double change =
        scaled_fee(interchange->table, center) - evaluate_opening(interchange, center, &count);
    Ranked best = {interchange->losses[interchange->cheapest], interchange->cheapest};
    if (interchange->open_count < interchange->table->instance->k && best.key >= 0)
        best = (Ranked){0, NONE};
    for (const uint32_t *open = interchange->relieved; open < interchange->relieved + count;
         open++) {
        const double loss = interchange->losses[*open] - interchange->reliefs[*open];
        best = loss < best.key ? (Ranked){loss, *open} : best;
        interchange->reliefs[*open] = 0;
    }
    return (Ranked){change + best.key, best.index};
}

// The change is in single precision, so the value has the last word.
static bool try_swap(Interchange *interchange, Swap swap, double change)
{
    const double value = interchange->value, least = LEAST_SCALED * interchange->table->ceiling;
    const double tolerance = TOLERANCE * MAX(value, least) / (double)interchange->open_count;
    if (!(change < -tolerance))
        return false;
    make_swap(interchange, swap);
    if (interchange->value < value - tolerance / 2)
        return true;
    go_back(interchange, interchange->journal_count - 1);
    return false;
}

static void descend_without(Interchange *interchange, Centers candidates, size_t barred,
                            const Budget *budget)
{
    for (size_t c = 0, idle = 0, tries = 0; idle < candidates.count;
         c = c + 1 < candidates.count ? c + 1 : 0, idle++) {
        const size_t center = candidates.list[c];
        if (interchange->tried_at[center] >
                interchange->changed_at[interchange->table->homes[center]] ||
            interchange->place_in_open[center] != NONE || center == barred)
            continue;
        if (++tries % TRIES_PER_LOOK_AT_CLOCK == 0 && budget_is_spent(budget))
            return;
        const Ranked best = best_swap_for(interchange, center);
        idle = try_swap(interchange, (Swap){center, best.index}, best.key) ? 0 : idle;
        interchange->tried_at[center] = interchange->clock + 1;
        while (interchange->open_count > 1 &&
               try_swap(interchange, (Swap){NONE, interchange->cheapest},
                        interchange->losses[interchange->cheapest]))
            idle = 0;
    }
    interchange->work += (double)candidates.count / 2;
}

void interchange_descend(Interchange *interchange, Centers candidates, const Budget *budget)
{
    CLEAR(interchange->tried_at, interchange->table->centers);
    descend_without(interchange, candidates, NONE, budget);
}

static void kick(Interchange *interchange, Centers candidates, size_t center, Rng *rng,
                 const Budget *budget)
{
    const size_t closed = rng_chance(rng, FAR_SHARE)
                              ? interchange->open[rng_below(rng, interchange->open_count)]
                              : best_swap_for(interchange, center).index;
    make_swap(interchange, (Swap){center, closed});
    interchange->tried_at[center] = interchange->clock + 1;
    descend_without(interchange, candidates, closed, budget);
}

// The journal leads back to the best centres so far.
void shake_centers(Interchange *interchange, Centers candidates, double work, Rng *rng,
                   const Budget *budget)
{
    const double end = interchange->work + work,
                 heat = HEAT * interchange->value / (double)interchange->open_count;
    double least = interchange->value;
    interchange->journal_count = 0;
    while (interchange->work++ < end && !budget_is_spent(budget)) {
        const size_t center = candidates.list[rng_below(rng, candidates.count)];
        if (interchange->place_in_open[center] != NONE)
            continue;
        const size_t before = interchange->journal_count;
        const double allowed =
            interchange->value + heat * rng_unit(rng) * (end - interchange->work) / work;
        kick(interchange, candidates, center, rng, budget);
        if (interchange->value <= least) {
            least = interchange->value;
            interchange->journal_count = 0;
        } else if (interchange->value > allowed) {
            go_back(interchange, before);
            for (size_t c = 0; c < candidates.count; c++)
                interchange->tried_at[candidates.list[c]] = interchange->clock + 1;
        }
    }
    go_back(interchange, 0);
}

static bool has_true_value(const Interchange *interchange)
{
    const CostTable *table = interchange->table;
    double value = 0;
    for (size_t o = 0; o < interchange->open_count; o++)
        value += scaled_fee(table, interchange->open[o]);
    for (size_t place = 0; place < table->instance->rows; place++) {
        float least = table->ceiling;
        for (size_t o = 0; o < interchange->open_count; o++)
            least = MIN(least, costs_in(table, interchange->open[o], 0)[place]);
        value += least;
    }
    return fabs(value - interchange->value) <= 1e-6 * (value + table->ceiling);
}

// A centre that is a row serves itself, even where another is as near.
bool offer_plan(const Interchange *interchange, Plan *best)
{
    const CostTable *table = interchange->table;
    const Instance *instance = table->instance;
    if (interchange->value > table->scale * best->objective)
        return false;
    ASSERT(interchange->open_count <= instance->k && has_true_value(interchange));
    Plan plan = new_plan(instance);
    COPY(plan.centers, interchange->open, interchange->open_count);
    for (size_t place = 0; place < instance->rows; place++)
        plan.group_of[table->row_at[place]] =
            interchange->place_in_open[interchange->servers[place]];
    for (size_t g = 0; g < interchange->open_count && !instance->sites.count; g++)
        plan.group_of[plan.centers[g]] = g;
    value_plan(instance, &plan, NULL);
    return keep_better(best, &plan);
}
