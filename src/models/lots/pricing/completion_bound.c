#include "completion_bound.h"

#include "base/memory.h"

#include <float.h>
#include <math.h>

static const double MOST_BYTES = 1e8;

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
bool lay_strips(Terrain *terrain, const Market *market, double most, const Budget *budget)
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
Terrain terrain_of(const Market *market)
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

VECTORIZED double fix_size(const Terrain *terrain, size_t depth, int64_t count, int64_t pieces,
                           Level *levels)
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

double highest_saving(const Terrain *terrain)
{
    const size_t strips = terrain->strip_count;
    float *partials = NEW_ALIGNED(float, 2 * strips * BLOCK);
    Level levels[] = {{new_sequence(strips), strips, partials},
                      {NEW(size_t, strips), 0, partials + strips * BLOCK}};
    const Range counts = counts_after(&terrain->problem->rules.space, 0, 0);
    double highest = 0;
    for (int64_t count = counts.low; count <= counts.high; count++)
        highest = fmax(highest, fix_size(terrain, 0, count, 0, levels));
    FREE_ALL(partials, levels[0].strips, levels[1].strips);
    return highest;
}

void terrain_free(const Terrain *terrain)
{
    FREE_ALL(terrain->demand, terrain->strips, terrain->tables, terrain->gains);
}
