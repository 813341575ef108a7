#include "totals.h"

#include "base/memory.h"
#include "methods/loads.h"

#include <math.h>

static const double DEFAULT_STEPS = 2e7;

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
    int64_t *sizes, *picked; // both ascend
    size_t size_count, count;
    int64_t branches, min_lots;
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
static void record(Walk *walk, int64_t sum, Range totals)
{
    Reach *best = &walk->best;
    Share *last = &walk->chosen[walk->count - 1];
    best->is_found = true;
    best->total = sum + (walk->aim == GREATEST_TOTAL ? totals.high : totals.low);
    last->lots = (best->total - sum) / last->size;
    best->count = walk->count;
    COPY(best->shares, walk->chosen, walk->count);
    if (walk->aim != GREATEST_TOTAL)
        walk->wanted.high = best->total - 1;
    if (walk->aim != LEAST_TOTAL)
        walk->wanted.low = best->total + 1;
    walk->wanted =
        narrow_total(walk->wanted, walk->sizes, walk->size_count, walk->branches, walk->multiplier);
}

// What is still wanted after `sum`, of what these branches can get with the sizes from this place
// on.
static Range still_wanted(const Walk *walk, size_t place, int64_t branches, int64_t sum)
{
    return narrow_total((Range){walk->wanted.low - sum, walk->wanted.high - sum},
                        walk->picked + place, walk->count - place, branches, walk->multiplier);
}

// Of the branches that are left, some get the size in this place, with so many lots among them.
static void share_out(Walk *walk, size_t place, int64_t branches, int64_t sum)
{
    const Range each = walk->multiplier;
    const int64_t size = walk->picked[place];
    Range rest = still_wanted(walk, place, branches, sum);
    walk->chosen[place] = (Share){size, branches, 0};
    if (place + 1 == walk->count) {
        const Range ordered = narrow_total((Range){MAX(rest.low, walk->min_lots * size), rest.high},
                                           &size, 1, branches, each);
        const bool may_order_nothing = place == 0 && rest.low == 0 && rest.high >= 0;
        if (may_order_nothing && (walk->aim != GREATEST_TOTAL || ordered.low > ordered.high))
            record(walk, sum, (Range){0, 0});
        else if (ordered.low <= ordered.high)
            record(walk, sum, ordered);
        return;
    }
    for (int64_t some = branches - 1; some > 0 && rest.low <= rest.high && may_go_on(walk);
         some--) {
        const int64_t others = branches - some;
        const int64_t least = product(others, each.low * walk->picked[place + 1]);
        const int64_t most = product(others, product(each.high, walk->picked[walk->count - 1]));
        for (int64_t lots =
                 MAX(MAX(some * each.low, walk->min_lots), divide_up(rest.low - most, size));
             lots <= product(some, each.high) && rest.low <= rest.high &&
             lots * size + least <= rest.high && may_go_on(walk);
             lots++) {
            walk->chosen[place] = (Share){size, some, lots};
            share_out(walk, place + 1, others, sum + lots * size);
            rest = still_wanted(walk, place, branches, sum);
        }
    }
}

static void pick_sizes(Walk *walk, size_t place, size_t first)
{
    if (place == walk->count)
        share_out(walk, 0, walk->branches, 0);
    for (size_t i = first; place < walk->count && i < walk->size_count && may_go_on(walk); i++) {
        walk->picked[place] = walk->sizes[i];
        pick_sizes(walk, place + 1, i + 1);
    }
}

// One size, or else two, nearly always does; so the number of sizes grows by turns.
Reach reach_total(const Instance *instance, Range range, Aim aim, const Budget *budget)
{
    const bool is_open_ended = budget_is_open_ended(budget);
    Walk walk = {.branches = (int64_t)instance->branches,
                 .min_lots = instance->rules.min_lots,
                 .multiplier = instance->rules.multiplier,
                 .aim = aim,
                 .budget = budget,
                 .most_steps = is_open_ended ? INFINITY : DEFAULT_STEPS * MAX(budget->effort, 1)};
    walk.sizes = piece_counts(&instance->rules.space, &walk.size_count);
    walk.wanted = narrow_total(range, walk.sizes, walk.size_count, walk.branches, walk.multiplier);
    Instance within = *instance;
    within.rules.total = range;
    const size_t most = MIN(most_lot_types(&within, INFINITY), walk.size_count);
    walk.picked = NEW(int64_t, most);
    walk.chosen = NEW(Share, most);
    walk.best = (Reach){.is_sure = true, .shares = NEW(Share, most)};
    for (walk.count = 1; walk.count <= most; walk.count++)
        pick_sizes(&walk, 0, 0);
    FREE_ALL(walk.sizes, walk.picked, walk.chosen);
    return walk.best;
}

void reach_free(const Reach *reach)
{
    free(reach->shares);
}
