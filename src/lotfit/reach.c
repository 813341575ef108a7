#include "reach.h"

#include "memory.h"

#include <math.h>

static const double DEFAULT_STEPS = 2e7;

static int64_t common_divisor(int64_t a, int64_t b)
{
    return b == 0 ? a : common_divisor(b, a % b);
}

// Stops at UNLIMITED.
static int64_t product(int64_t a, int64_t b)
{
    return b > 0 && a > UNLIMITED / b ? UNLIMITED : a * b;
}

// With a choice of multipliers, totals are multiples of each common divisor of the sizes. With
// only one, they differ by multiples of the sizes' differences.
static int64_t widen_step(int64_t step, int64_t size, int64_t other_size, Range multiplier)
{
    return common_divisor(
        step, multiplier.high > multiplier.low ? size : multiplier.low * llabs(size - other_size));
}

static Range narrow(Range range, Range sizes, int64_t step, int64_t branches, Range multiplier)
{
    const int64_t least = product(branches, multiplier.low * sizes.low);
    const int64_t most = product(branches, product(multiplier.high, sizes.high));
    step = MAX(step, 1);
    return (Range){least + step * divide_up(MAX(range.low - least, 0), step),
                   least + step * divide_down(MIN(range.high, most) - least, step)};
}

Range narrow_total(Range range, const int64_t *sizes, size_t count, int64_t branches,
                   Range multiplier)
{
    Range extremes = {*sizes, *sizes};
    int64_t step = 0;
    for (size_t i = 0; i < count; i++) {
        extremes = (Range){MIN(extremes.low, sizes[i]), MAX(extremes.high, sizes[i])};
        step = widen_step(step, sizes[i], *sizes, multiplier);
    }
    return narrow(range, extremes, step, branches, multiplier);
}

typedef struct {
    int64_t *sizes, *steps; // ascending; and the step of totals from each size and those above it
    size_t size_count;
    Range multiplier, wanted; // the second shrinks with each find
    Aim aim;
    Share *chosen;
    Reach best;
    const Budget *budget;
    size_t steps_taken;
    double most_steps;
} Walk;

static bool may_go_on(Walk *walk)
{
    if ((double)++walk->steps_taken > walk->most_steps ||
        (walk->steps_taken % (1 << 20) == 0 && budget_is_spent(walk->budget)))
        walk->best.is_sure = false;
    return walk->best.is_sure && walk->wanted.low <= walk->wanted.high;
}

// The last share takes one of these totals.
static void record(Walk *walk, int64_t sum, Range totals, size_t count)
{
    Reach *best = &walk->best;
    best->is_found = true;
    best->total = sum + (walk->aim == GREATEST_TOTAL ? totals.high : totals.low);
    walk->chosen[count - 1].lots = (best->total - sum) / walk->chosen[count - 1].size;
    best->count = count;
    COPY(best->shares, walk->chosen, count);
    if (walk->aim != GREATEST_TOTAL)
        walk->wanted.high = best->total - 1;
    if (walk->aim != LEAST_TOTAL)
        walk->wanted.low = best->total + 1;
}

// What is still wanted after `sum`, of what these branches can get with sizes from `first` on.
static Range still_wanted(const Walk *walk, int64_t sum, int64_t branches, size_t first)
{
    return narrow((Range){walk->wanted.low - sum, walk->wanted.high - sum},
                  (Range){walk->sizes[first], walk->sizes[walk->size_count - 1]},
                  walk->steps[first], branches, walk->multiplier);
}

// Of the branches that are left, some get the next size, with so many lots among them.
static void extend(Walk *walk, size_t depth, size_t k, size_t first, int64_t branches, int64_t sum)
{
    const Range each = walk->multiplier;
    for (size_t i = first; i < walk->size_count && may_go_on(walk); i++) {
        const int64_t size = walk->sizes[i];
        walk->chosen[depth] = (Share){size, branches, 0};
        const Range rest = still_wanted(walk, sum, branches, i);
        if (rest.low > rest.high)
            return;
        const Range alone = narrow_total(rest, &size, 1, branches, each);
        if (alone.low <= alone.high)
            record(walk, sum, alone, depth + 1);
        const bool may_mix = depth + 1 < k && i + 1 < walk->size_count;
        for (int64_t some = branches - 1; may_mix && some > 0 && may_go_on(walk); some--) {
            const int64_t others = branches - some, largest = walk->sizes[walk->size_count - 1];
            const int64_t least = product(others, each.low * walk->sizes[i + 1]);
            const int64_t most = product(others, product(each.high, largest));
            const int64_t first_count = MAX(some * each.low, divide_up(rest.low - most, size));
            for (int64_t count = first_count;
                 count <= product(some, each.high) &&
                 sum + count * size + least <= walk->wanted.high && may_go_on(walk);
                 count++) {
                walk->chosen[depth] = (Share){size, some, count};
                extend(walk, depth + 1, k, i + 1, others, sum + count * size);
            }
        }
    }
}

// One size, or else two, nearly always does; so the number of sizes grows by turns.
Reach reach_total(const Problem *problem, Range range, Aim aim, const Budget *budget)
{
    const bool is_open_ended = budget->is_exact || budget_is_timed(budget);
    Walk walk = {.multiplier = problem->rules.multiplier,
                 .wanted = range,
                 .aim = aim,
                 .budget = budget,
                 .most_steps = is_open_ended ? INFINITY : DEFAULT_STEPS * MAX(budget->effort, 1)};
    walk.sizes = lot_sizes(&problem->rules.space, &walk.size_count);
    walk.steps = NEW(int64_t, walk.size_count + 1);
    for (size_t i = walk.size_count; i-- > 0;)
        walk.steps[i] = widen_step(walk.steps[i + 1], walk.sizes[i],
                                   walk.sizes[walk.size_count - 1], walk.multiplier);
    const size_t most = MIN(problem->rules.k, walk.size_count);
    walk.chosen = NEW(Share, most);
    walk.best = (Reach){.is_sure = true, .shares = NEW(Share, most)};
    for (size_t k = 1; k <= most; k++)
        extend(&walk, 0, k, 0, (int64_t)problem->branches, 0);
    free(walk.sizes);
    free(walk.steps);
    free(walk.chosen);
    return walk.best;
}

void reach_free(const Reach *reach)
{
    free(reach->shares);
}
