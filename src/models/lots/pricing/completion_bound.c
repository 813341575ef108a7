#include "completion_bound.h"

#include "base/memory.h"

#include <float.h>
#include <math.h>

static const double MOST_BYTES = 1e8;

INLINE float join(Kind kind, float a, float b)
{
    return kind == LARGEST ? MAX(a, b) : a + b;
}

// Weights of 1 are known when compiling, and then cost nothing.
INLINE float term(Kind kind, bool is_weighted, const CompletionBound *completion, float demand,
                  float pieces)
{
    const float lack = demand - pieces;
    const float miss =
        is_weighted ? MAX(completion->under * lack, -completion->over * lack) : fabsf(lack);
    return kind == SQUARES ? miss * miss
           : kind == SUM   ? completion->scale * miss + completion->size_dual * pieces
                           : miss;
}

static float *table_of(const CompletionBound *completion, size_t strip)
{
    return completion->tables + strip * (completion->instance->sizes + 1) * BLOCK;
}

// The least total dual on a lot that has so many pieces before this depth.
static float least_dual_term(const CompletionBound *completion, size_t depth, int64_t pieces)
{
    const Space *space = &completion->instance->rules.space;
    const int64_t open = (int64_t)(space->sizes - depth);
    return completion->lot_dual *
           (float)(completion->lot_dual > 0
                       ? MAX(pieces + open * space->per_size.low, space->pieces.low)
                       : MIN(pieces + open * space->per_size.high, space->pieces.high));
}

// The term is convex in the count, so the least is at an end or next to the demand.
static float least_term(const CompletionBound *completion, float demand, float multiplier)
{
    const Range each = completion->instance->rules.space.per_size;
    const float low = (float)each.low, high = (float)each.high,
                below = floorf(demand / MAX(multiplier, 1));
    const float counts[] = {low, high, below, below + 1};
    float least = INFINITY;
    for (size_t c = 0; c < LENGTH(counts); c++)
        least = fminf(least, term(completion->kind, true, completion, demand,
                                  multiplier * CLAMP(counts[c], low, high)));
    return least;
}

// Duals are raised by all that rounding could cost. Returns whether the strip is of any use.
static bool fill_strip(const CompletionBound *completion, const Pricer *pricer, Strip strip,
                       float *table)
{
    const Instance *instance = completion->instance;
    const double delivery = strip.multiplier * (double)instance->rules.space.pieces.high;
    bool is_useful = false;
    for (size_t i = 0, b = strip.block * BLOCK; i < BLOCK; i++, b++) {
        float rest = 0;
        for (size_t depth = instance->sizes; depth > 0; depth--) {
            table[depth * BLOCK + i] = rest;
            rest =
                join(completion->kind, rest,
                     least_term(completion, completion->demand[(depth - 1) * instance->stride + b],
                                strip.multiplier));
        }
        table[i] = -INFINITY;
        if (b < instance->branches)
            table[i] = (float)(pricer->duals[b] +
                               FLT_EPSILON * (double)(instance->sizes + 8) *
                                   (fabs(pricer->duals[b]) + instance->unit * instance->volumes[b] +
                                    delivery * (instance->unit + fabs(pricer->total_dual))));
        const float least = completion->kind == SQUARES ? completion->scale * sqrtf(rest) : rest;
        const float gain =
            table[i] - (least + strip.multiplier * least_dual_term(completion, 0, 0));
        completion->gains[b] = MAX(completion->gains[b], gain);
        is_useful = is_useful || gain > 0;
    }
    return is_useful;
}

// Each further lot adds at least some slope to a cost, which soon exceeds the dual. Unless the
// total's dual is negative, a multiplier past the peak is no use either.
static int64_t last_multiplier(const Pricer *pricer, size_t block, Range all)
{
    const Instance *instance = pricer->instance;
    const double over = instance->rules.over;
    const double per_piece =
        over * pow((double)instance->sizes, 1 / instance->rules.norm - 1) + pricer->total_dual;
    const double slope = per_piece * (double)instance->rules.space.pieces.low;
    double reach = 0;
    for (size_t b = block * BLOCK; b < MIN((block + 1) * BLOCK, instance->branches); b++)
        reach = fmax(reach, pricer->duals[b] + over * instance->volumes[b]);
    const double last = fmin(slope > 0 ? reach / slope : INFINITY,
                             pricer->total_dual < 0 ? INFINITY : instance->peaks[block]);
    return (int64_t)CLAMP(ceil(last), (double)all.low, (double)all.high);
}

// False if there are too many.
bool lay_strips(CompletionBound *completion, const Pricer *pricer, double most,
                const Budget *budget)
{
    const Instance *instance = completion->instance;
    const Range all = useful_multipliers(instance, instance->rules.space.pieces.low);
    const size_t table_length = (instance->sizes + 1) * BLOCK;
    size_t capacity = 0, table_capacity = 0;
    for (size_t block = 0; block < instance->stride / BLOCK; block++) {
        const int64_t last = last_multiplier(pricer, block, all);
        for (int64_t multiplier = all.low; multiplier <= last; multiplier++) {
            const size_t s = completion->strip_count;
            if (--most < 0 || (double)(table_capacity * sizeof(float)) > MOST_BYTES ||
                budget_is_spent(budget))
                return false;
            RESERVE(completion->strips, capacity, s + 1);
            RESERVE(completion->tables, table_capacity, (s + 1) * table_length);
            completion->strips[s] = (Strip){block, (float)multiplier};
            completion->strip_count +=
                fill_strip(completion, pricer, completion->strips[s], table_of(completion, s));
        }
    }
    return true;
}

// The sizes with most demand tell lots apart best, and so come first.
CompletionBound completion_bound_of(const Pricer *pricer)
{
    const Instance *instance = pricer->instance;
    const double norm = instance->rules.norm;
    const Kind kind = norm < 1.8 ? SUM : norm > 10 ? LARGEST : SQUARES;
    const double ratio = pow((double)instance->sizes, 1 / norm - (kind == SUM ? 1 : 0.5));
    CompletionBound completion = {.instance = instance,
                                  .kind = kind,
                                  .scale = (float)fmin(1, ratio),
                                  .under = (float)instance->rules.under,
                                  .over = (float)instance->rules.over,
                                  .size_dual = kind == SUM ? (float)pricer->total_dual : 0,
                                  .lot_dual = kind == SUM ? 0 : (float)pricer->total_dual,
                                  .gains = NEW(float, instance->stride),
                                  .demand = NEW_ALIGNED(float, instance->sizes * instance->stride)};
    Ranked sums[MOST_SIZES];
    for (size_t s = 0; s < instance->sizes; s++) {
        sums[s] = (Ranked){0, s};
        for (size_t b = 0; b < instance->branches; b++)
            sums[s].key -= instance->demand[s * instance->stride + b];
    }
    sort_ranked(sums, instance->sizes);
    for (size_t depth = 0; depth < instance->sizes; depth++) {
        completion.order[depth] = sums[depth].index;
        for (size_t b = 0; b < instance->branches; b++)
            completion.demand[depth * instance->stride + b] =
                (float)instance->demand[sums[depth].index * instance->stride + b];
    }
    return completion;
}

INLINE double descend_as(Kind kind, bool is_weighted, const CompletionBound *completion,
                         size_t depth, float count, float total_dual, const Level *above,
                         Level *below)
{
    const size_t stride = completion->instance->stride;
    float sums[BLOCK] = {0};
    size_t kept = 0;
    for (size_t s = 0; s < above->count;) {
        const size_t block = completion->strips[above->strips[s]].block;
        const float *restrict demand = completion->demand + depth * stride + block * BLOCK;
        float best[BLOCK] = {0};
        for (; s < above->count && completion->strips[above->strips[s]].block == block; s++) {
            const float multiplier = completion->strips[above->strips[s]].multiplier;
            const float *restrict duals = table_of(completion, above->strips[s]);
            const float *restrict rest = duals + (depth + 1) * BLOCK, *restrict before =
                                                                          above->partials +
                                                                          s * BLOCK;
            float *restrict after = below->partials + kept * BLOCK;
            int32_t is_useful = 0;
            INDEPENDENT_ITERATIONS
            for (size_t i = 0; i < BLOCK; i++) {
                const float partial =
                    join(kind, before[i],
                         term(kind, is_weighted, completion, demand[i], multiplier * count));
                const float whole = join(kind, partial, rest[i]);
                const float saving = duals[i] - multiplier * total_dual -
                                     (kind == SQUARES ? completion->scale * sqrtf(whole) : whole);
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

INLINE double fix_size_as(bool is_weighted, const CompletionBound *completion, size_t depth,
                          int64_t count, int64_t pieces, Level *levels)
{
    const float total_dual = least_dual_term(completion, depth + 1, pieces + count);
    const Level *above = &levels[depth];
    Level *below = &levels[depth + 1];
    if (completion->kind == SUM)
        return descend_as(SUM, is_weighted, completion, depth, (float)count, 0, above, below);
    if (completion->kind == SQUARES)
        return descend_as(SQUARES, is_weighted, completion, depth, (float)count, total_dual, above,
                          below);
    return descend_as(LARGEST, is_weighted, completion, depth, (float)count, total_dual, above,
                      below);
}

VECTORIZED double fix_size(const CompletionBound *completion, size_t depth, int64_t count,
                           int64_t pieces, Level *levels)
{
    return completion->under == 1 && completion->over == 1
               ? fix_size_as(false, completion, depth, count, pieces, levels)
               : fix_size_as(true, completion, depth, count, pieces, levels);
}

double highest_saving(const CompletionBound *completion)
{
    const size_t strips = completion->strip_count;
    float *partials = NEW_ALIGNED(float, 2 * strips * BLOCK);
    Level levels[] = {{new_sequence(strips), strips, partials},
                      {NEW(size_t, strips), 0, partials + strips * BLOCK}};
    const Range counts = counts_after(&completion->instance->rules.space, 0, 0);
    double highest = 0;
    for (int64_t count = counts.low; count <= counts.high; count++)
        highest = fmax(highest, fix_size(completion, 0, count, 0, levels));
    FREE_ALL(partials, levels[0].strips, levels[1].strips);
    return highest;
}

void completion_bound_free(const CompletionBound *completion)
{
    FREE_ALL(completion->demand, completion->strips, completion->tables, completion->gains);
}
