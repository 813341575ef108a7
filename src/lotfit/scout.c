// Branch and bound that fixes a lot's pieces one size at a time. Its bound lets each branch fill in
// the open sizes as it likes. A strip is a block of branches with one multiplier; it is dropped as
// soon as none of them could save anything with it.
#include "scout.h"

#include "memory.h"
#include "pipeline.h"

#include <float.h>
#include <math.h>
#include <stdatomic.h>

enum { LEAST_JOBS = 200, LAYING_COST = 200 };

static const double MOST_BYTES = 1e8, LEAST_SAVING = 1e-6;

// Any other norm is bounded by a multiple of the nearest of these.
typedef enum { SUM, SQUARES, LARGEST } Kind;

typedef struct {
    size_t block;
    float multiplier;
} Strip;

typedef struct {
    const Problem *problem;
    Kind kind;
    float scale;               // that multiple
    float size_toll, lot_toll; // only a sum can take the toll size by size
    size_t order[MOST_SIZES];  // in which sizes are fixed
    float *demand;             // in that order
    Strip *strips;
    size_t strip_count;
    float *gains; // the most that each branch could save
    // For each strip, rows of a block: the bids, and then after each depth the least for the rest.
    float *tables;
} Terrain;

INLINE float join(Kind kind, float a, float b)
{
    return kind == LARGEST ? MAX(a, b) : a + b;
}

INLINE float term(Kind kind, float demand, float pieces, float scale, float toll)
{
    const float miss = fabsf(demand - pieces);
    return kind == SQUARES ? miss * miss : kind == SUM ? scale * miss + toll * pieces : miss;
}

static float *table_of(const Terrain *terrain, size_t strip)
{
    return terrain->tables + strip * (terrain->problem->sizes + 1) * BLOCK;
}

// The least toll on a lot that has so many pieces before this depth.
static float least_toll(const Terrain *terrain, size_t depth, int64_t pieces)
{
    const Space *space = &terrain->problem->rules.space;
    const int64_t open = (int64_t)(space->sizes - depth);
    return terrain->lot_toll *
           (float)(terrain->lot_toll > 0
                       ? MAX(pieces + open * space->per_size.low, space->pieces.low)
                       : MIN(pieces + open * space->per_size.high, space->pieces.high));
}

// The term is convex in the count, so the least is at an end or next to the demand.
static float least_term(const Terrain *terrain, float demand, float multiplier)
{
    const Range each = terrain->problem->rules.space.per_size;
    const float low = (float)each.low, high = (float)each.high,
                below = floorf(demand / MAX(multiplier, 1));
    const float counts[] = {low, high, below, below + 1};
    float least = INFINITY;
    for (size_t c = 0; c < LENGTH(counts); c++)
        least = fminf(least, term(terrain->kind, demand, multiplier * CLAMP(counts[c], low, high),
                                  terrain->scale, terrain->size_toll));
    return least;
}

// Bids are raised by all that rounding could cost. Returns whether the strip is of any use.
static bool fill_strip(const Terrain *terrain, const Market *market, Strip strip, float *table)
{
    const Problem *problem = terrain->problem;
    const double delivery = strip.multiplier * (double)problem->rules.space.pieces.high;
    bool is_useful = false;
    for (size_t i = 0, b = strip.block * BLOCK; i < BLOCK; i++, b++) {
        float rest = 0;
        for (size_t depth = problem->sizes; depth > 0; depth--) {
            table[depth * BLOCK + i] = rest;
            rest = join(terrain->kind, rest,
                        least_term(terrain, terrain->demand[(depth - 1) * problem->stride + b],
                                   strip.multiplier));
        }
        table[i] = -INFINITY;
        if (b < problem->branches)
            table[i] = (float)(market->bids[b] + FLT_EPSILON * (double)(problem->sizes + 8) *
                                                     (fabs(market->bids[b]) + problem->volumes[b] +
                                                      delivery * (1 + fabs(market->toll))));
        const float least = terrain->kind == SQUARES ? terrain->scale * sqrtf(rest) : rest;
        const float gain = table[i] - (least + strip.multiplier * least_toll(terrain, 0, 0));
        terrain->gains[b] = MAX(terrain->gains[b], gain);
        is_useful = is_useful || gain > 0;
    }
    return is_useful;
}

// Each further lot adds at least some slope to a cost, which soon exceeds the bid. Without a bonus,
// a multiplier past the peak is no use either.
static int64_t last_multiplier(const Market *market, size_t block, Range all)
{
    const Problem *problem = market->problem;
    const double per_piece =
        pow((double)problem->sizes, 1 / problem->rules.norm - 1) + market->toll;
    const double slope = per_piece * (double)problem->rules.space.pieces.low;
    double reach = 0;
    for (size_t b = block * BLOCK; b < MIN((block + 1) * BLOCK, problem->branches); b++)
        reach = fmax(reach, market->bids[b] + problem->volumes[b]);
    const double last = fmin(slope > 0 ? reach / slope : INFINITY,
                             market->toll < 0 ? INFINITY : problem->peaks[block]);
    return (int64_t)CLAMP(ceil(last), (double)all.low, (double)all.high);
}

// False if there are too many.
static bool lay_strips(Terrain *terrain, const Market *market, double most, const Budget *budget)
{
    const Problem *problem = terrain->problem;
    const Range all = useful_multipliers(problem, problem->rules.space.pieces.low);
    const size_t table_length = (problem->sizes + 1) * BLOCK;
    size_t capacity = 0, table_capacity = 0;
    for (size_t block = 0; block < problem->stride / BLOCK; block++) {
        const int64_t last = last_multiplier(market, block, all);
        for (int64_t multiplier = all.low; multiplier <= last; multiplier++) {
            const size_t s = terrain->strip_count;
            if (--most < 0 || (double)(table_capacity * sizeof(float)) > MOST_BYTES ||
                budget_is_spent(budget))
                return false;
            RESERVE(terrain->strips, capacity, s + 1);
            RESERVE(terrain->tables, table_capacity, (s + 1) * table_length);
            terrain->strips[s] = (Strip){block, (float)multiplier};
            terrain->strip_count +=
                fill_strip(terrain, market, terrain->strips[s], table_of(terrain, s));
        }
    }
    return true;
}

// The sizes with most demand tell lots apart best, and so come first.
static Terrain terrain_of(const Market *market)
{
    const Problem *problem = market->problem;
    const double norm = problem->rules.norm;
    const Kind kind = norm < 1.8 ? SUM : norm > 10 ? LARGEST : SQUARES;
    const double ratio = pow((double)problem->sizes, 1 / norm - (kind == SUM ? 1 : 0.5));
    Terrain terrain = {.problem = problem,
                       .kind = kind,
                       .scale = (float)fmin(1, ratio),
                       .size_toll = kind == SUM ? (float)market->toll : 0,
                       .lot_toll = kind == SUM ? 0 : (float)market->toll,
                       .gains = NEW(float, problem->stride),
                       .demand = NEW_ALIGNED(float, problem->sizes * problem->stride)};
    Ranked sums[MOST_SIZES];
    for (size_t s = 0; s < problem->sizes; s++) {
        sums[s] = (Ranked){0, s};
        for (size_t b = 0; b < problem->branches; b++)
            sums[s].key -= problem->demand[s * problem->stride + b];
    }
    sort_ranked(sums, problem->sizes);
    for (size_t depth = 0; depth < problem->sizes; depth++) {
        terrain.order[depth] = sums[depth].index;
        for (size_t b = 0; b < problem->branches; b++)
            terrain.demand[depth * problem->stride + b] =
                (float)problem->demand[sums[depth].index * problem->stride + b];
    }
    return terrain;
}

// The strips that are left at one depth, and their terms so far.
typedef struct {
    size_t *strips, count;
    float *partials;
} Level;

INLINE double descend_as(Kind kind, const Terrain *terrain, size_t depth, float count, float toll,
                         const Level *above, Level *below)
{
    const size_t stride = terrain->problem->stride;
    float sums[BLOCK] = {0};
    size_t kept = 0;
    for (size_t s = 0; s < above->count;) {
        const size_t block = terrain->strips[above->strips[s]].block;
        const float *restrict demand = terrain->demand + depth * stride + block * BLOCK;
        float best[BLOCK] = {0};
        for (; s < above->count && terrain->strips[above->strips[s]].block == block; s++) {
            const float multiplier = terrain->strips[above->strips[s]].multiplier;
            const float *restrict bids = table_of(terrain, above->strips[s]);
            const float *restrict rest = bids + (depth + 1) * BLOCK, *restrict before =
                                                                         above->partials +
                                                                         s * BLOCK;
            float *restrict after = below->partials + kept * BLOCK;
            int32_t is_useful = 0;
            INDEPENDENT_ITERATIONS
            for (size_t i = 0; i < BLOCK; i++) {
                const float partial = join(
                    kind, before[i],
                    term(kind, demand[i], multiplier * count, terrain->scale, terrain->size_toll));
                const float whole = join(kind, partial, rest[i]);
                const float saving = bids[i] - multiplier * toll -
                                     (kind == SQUARES ? terrain->scale * sqrtf(whole) : whole);
                after[i] = partial;
                best[i] = MAX(best[i], saving);
                is_useful |= saving > 0;
            }
            below->strips[kept] = above->strips[s];
            kept += (size_t)is_useful;
        }
        for (size_t i = 0; i < BLOCK; i++)
            sums[i] += best[i];
    }
    below->count = kept;
    return add_lanes(sums) * (1 + summing_error(stride));
}

// Fixes the size at this depth, and returns the most that a lot could then save.
VECTORIZED static double descend(const Terrain *terrain, size_t depth, int64_t count,
                                 int64_t pieces, Level *levels)
{
    const float toll = least_toll(terrain, depth + 1, pieces + count);
    const Level *above = &levels[depth];
    Level *below = &levels[depth + 1];
    if (terrain->kind == SUM)
        return descend_as(SUM, terrain, depth, (float)count, 0, above, below);
    if (terrain->kind == SQUARES)
        return descend_as(SQUARES, terrain, depth, (float)count, toll, above, below);
    return descend_as(LARGEST, terrain, depth, (float)count, toll, above, below);
}

// One search for all lots above a threshold. Jobs are beginnings of lots, all equally long.
typedef struct {
    const Terrain *terrain;
    const Budget *budget;
    double threshold;
    size_t most_strips, most_lots;
    atomic_size_t strips, lots;
    atomic_bool has_failed;
    Lots beginnings;
    size_t begun, end; // the depths from and to which jobs go
    Lots *finds;       // for each job
} Sweep;

typedef struct {
    Sweep *sweep;
    Level *levels;
    uint8_t counts[MOST_SIZES];
    size_t strips; // not yet reported
    Lots *finds;
} Walker;

static void report_work(Walker *walker)
{
    Sweep *sweep = walker->sweep;
    if (atomic_fetch_add(&sweep->strips, walker->strips) + walker->strips > sweep->most_strips ||
        sweep->lots > sweep->most_lots || budget_is_spent(sweep->budget))
        sweep->has_failed = true;
    walker->strips = 0;
}

static void walk(Walker *walker, size_t depth, int64_t pieces)
{
    Sweep *sweep = walker->sweep;
    if (depth == sweep->end) {
        add_lot(walker->finds, walker->counts, depth);
        sweep->lots += depth == sweep->terrain->problem->sizes;
        return;
    }
    const Range counts = depth < sweep->begun
                             ? (Range){walker->counts[depth], walker->counts[depth]}
                             : counts_after(&sweep->terrain->problem->rules.space, depth, pieces);
    for (int64_t count = counts.low; count <= counts.high && !sweep->has_failed; count++) {
        walker->counts[depth] = (uint8_t)count;
        if ((walker->strips += walker->levels[depth].count + 1) > 1 << 14)
            report_work(walker);
        if (descend(sweep->terrain, depth, count, pieces, walker->levels) > sweep->threshold)
            walk(walker, depth + 1, pieces + count);
    }
}

static void walk_jobs(void *context, size_t begin, size_t end)
{
    Sweep *sweep = context;
    const size_t strips = sweep->terrain->strip_count, depths = sweep->end + 1;
    Walker walker = {.sweep = sweep, .levels = NEW(Level, depths)};
    size_t *lists = NEW(size_t, depths * strips);
    float *partials = NEW_ALIGNED(float, depths *strips *BLOCK);
    for (size_t depth = 0; depth < depths; depth++)
        walker.levels[depth] =
            (Level){lists + depth * strips, strips, partials + depth * strips * BLOCK};
    for (size_t s = 0; s < strips; s++)
        lists[s] = s;
    for (size_t job = begin; job < end; job++) {
        walker.finds = &sweep->finds[job];
        COPY(walker.counts, lot_at(&sweep->beginnings, job), sweep->begun);
        walk(&walker, 0, 0);
    }
    report_work(&walker);
    FREE_ALL(walker.levels, lists, partials);
}

// Goes one size deeper until there are jobs enough, and then to the end.
static void run_sweep(Sweep *sweep)
{
    const size_t sizes = sweep->terrain->problem->sizes;
    dictionary_add(&sweep->beginnings, text_of(""));
    for (; sweep->begun < sizes && !sweep->has_failed; sweep->begun = sweep->end) {
        const size_t jobs = sweep->beginnings.count;
        sweep->end = jobs < LEAST_JOBS ? sweep->begun + 1 : sizes;
        sweep->finds = NEW(Lots, jobs);
        parallel_for(jobs, 8, sweep->budget->threads, walk_jobs, sweep);
        dictionary_free(&sweep->beginnings);
        for (size_t job = 0; job < jobs; job++) {
            for (size_t f = 0; f < sweep->finds[job].count; f++)
                add_lot(&sweep->beginnings, lot_at(&sweep->finds[job], f), sweep->end);
            dictionary_free(&sweep->finds[job]);
        }
        free(sweep->finds);
    }
}

static void hand_over(const Sweep *sweep, Lots *found)
{
    const size_t sizes = sweep->terrain->problem->sizes;
    uint8_t lot[MOST_SIZES];
    for (size_t l = 0; l < sweep->beginnings.count; l++) {
        for (size_t depth = 0; depth < sizes; depth++)
            lot[sweep->terrain->order[depth]] = lot_at(&sweep->beginnings, l)[depth];
        add_lot(found, lot, sizes);
    }
}

// The most that any lot could save, with all sizes open but the first.
static double highest_saving(const Terrain *terrain)
{
    const size_t strips = terrain->strip_count;
    float *partials = NEW_ALIGNED(float, 2 * strips * BLOCK);
    Level levels[] = {{new_sequence(strips), strips, partials},
                      {NEW(size_t, strips), 0, partials + strips * BLOCK}};
    const Range counts = counts_after(&terrain->problem->rules.space, 0, 0);
    double highest = 0;
    for (int64_t count = counts.low; count <= counts.high; count++)
        highest = fmax(highest, descend(terrain, 0, count, 0, levels));
    FREE_ALL(partials, levels[0].strips, levels[1].strips);
    return highest;
}

// The threshold falls from sweep to sweep, so that there is a result whenever the work runs out.
// The last two sweeps tell how far the next can go: their work follows a power of the threshold.
Ceilings scout_lots(const Market *market, double floor, size_t most, double work,
                    const Budget *budget, Lots *found)
{
    Terrain terrain = terrain_of(market);
    double left = work * (double)market->problem->stride / BLOCK / 3, last = 1, fall = 0.5;
    const double most_strips = left / LAYING_COST / (double)market->problem->sizes;
    double reached =
        lay_strips(&terrain, market, most_strips, budget) ? highest_saving(&terrain) : INFINITY;
    double together = isinf(reached) ? INFINITY : 0;
    for (size_t b = 0; b < market->problem->branches; b++)
        together += terrain.gains[b];
    while (isfinite(reached) && reached > MAX(floor, LEAST_SAVING) && fall < 0.99 && left > last) {
        Sweep sweep = {.terrain = &terrain,
                       .budget = budget,
                       .threshold = MAX(reached * fall, floor),
                       .most_strips = (size_t)fmin(left, 1e18),
                       .most_lots = most};
        run_sweep(&sweep);
        if (!sweep.has_failed)
            hand_over(&sweep, found);
        dictionary_free(&sweep.beginnings);
        if (sweep.has_failed) {
            left /= 2;
            fall = sqrt(sqrt(fall));
            continue;
        }
        const double spent = (double)sweep.strips + 1;
        const double power = fmax(log(spent / last) / log(reached / sweep.threshold), 1);
        left -= spent;
        fall = fmax(pow(fmin(8, 0.8 * left / spent), -1 / power), 0.5);
        fall = left > 100 * spent ? fmin(fall, 0.8) : fall;
        reached = sweep.threshold;
        last = spent;
    }
    FREE_ALL(terrain.demand, terrain.strips, terrain.tables, terrain.gains);
    return (Ceilings){reached, together};
}
