#include "transfers.h"

#include "base/memory.h"

#include <math.h>

enum { MOST_PASSES = 12 };

typedef struct {
    size_t first, last, count; // rows
    double weight;
    PriceLimits limits;
} Group;

typedef struct {
    const Instance *instance;
    double offset;
    size_t *group_of;
    Group *groups;
} State;

// A group with no allowed price counts as a loss, so that mending it is a gain.
static double revenue_of_group(const State *state, Group group)
{
    const double *prices = state->instance->prices;
    if (group.count == 0)
        return 0;
    const Band band = {prices[group.first], prices[group.last], group.weight, group.limits};
    const double price = top_price(state->instance->rules, band, state->offset);
    return isnan(price) ? -state->instance->rules->target - 1 : price * group.weight;
}

static Group with_row(const State *state, Group group, size_t row)
{
    const Band own = band_of_row(state->instance, row);
    if (group.count == 0)
        return (Group){row, row, 1, group.weight + own.weight, own.limits};
    return (Group){MIN(group.first, row), MAX(group.last, row), group.count + 1,
                   group.weight + own.weight, tighter(group.limits, own.limits)};
}

// Only a limit that the row has set can loosen, and not once another row is seen to set it too.
static PriceLimits limits_without(const State *state, Group group, size_t row)
{
    const PriceLimits *limits = state->instance->limits, old = group.limits;
    PriceLimits rest = {limits[row].floor < old.floor ? old.floor : -INFINITY,
                        limits[row].ceiling > old.ceiling ? old.ceiling : INFINITY};
    for (size_t r = group.first;
         r <= group.last && (rest.floor < old.floor || rest.ceiling > old.ceiling); r++)
        if (r != row && state->group_of[r] == state->group_of[row])
            rest = tighter(rest, limits[r]);
    return rest;
}

static Group without_row(const State *state, size_t row)
{
    const size_t label = state->group_of[row];
    Group group = state->groups[label];
    group.weight -= state->instance->weights[row];
    if (--group.count == 0)
        return group;
    while (group.first == row || state->group_of[group.first] != label)
        group.first++;
    while (group.last == row || state->group_of[group.last] != label)
        group.last--;
    if (state->instance->limits)
        group.limits = limits_without(state, group, row);
    return group;
}

static double gain_of(const State *state, size_t row, size_t to)
{
    const size_t from = state->group_of[row];
    if (from == to)
        return 0;
    return revenue_of_group(state, with_row(state, state->groups[to], row)) -
           revenue_of_group(state, state->groups[to]) +
           revenue_of_group(state, without_row(state, row)) -
           revenue_of_group(state, state->groups[from]);
}

static void move_row(State *state, size_t row, size_t to)
{
    state->groups[state->group_of[row]] = without_row(state, row);
    state->groups[to] = with_row(state, state->groups[to], row);
    state->group_of[row] = to;
}

// Of the dearer rows that could lift the group's price, takes the one that pays best.
static bool lift(State *state, size_t label, double least_gain)
{
    const Instance *instance = state->instance;
    const Group group = state->groups[label];
    const double top =
        highest_for(instance->rules, instance->prices[group.first], group.limits, state->offset);
    size_t best = NONE;
    for (size_t row = group.last + 1;
         row < instance->rows &&
         lowest_for(instance->rules, instance->prices[row], NO_PRICE_LIMITS, state->offset) <= top;
         row++) {
        const double gain = gain_of(state, row, label);
        best = gain > least_gain ? row : best;
        least_gain = MAX(least_gain, gain);
    }
    if (best != NONE)
        move_row(state, best, label);
    return best != NONE;
}

// Takes every row that brings more here, up to the group's dearest.
static bool gather(State *state, size_t label, double least_gain)
{
    const Instance *instance = state->instance;
    const double lowest = lowest_for(instance->rules, instance->prices[state->groups[label].last],
                                     state->groups[label].limits, state->offset);
    bool moved = false;
    for (size_t row = state->groups[label].last;
         row-- > 0 && highest_for(instance->rules, instance->prices[row], NO_PRICE_LIMITS,
                                  state->offset) >= lowest;)
        if (gain_of(state, row, label) > least_gain) {
            move_row(state, row, label);
            moved = true;
        }
    return moved;
}

void transfer_rows(const Instance *instance, double offset, size_t *groups, const Budget *budget)
{
    State state = {instance, offset, NULL, NEW(Group, instance->k)};
    state.group_of = groups;
    for (size_t row = 0; row < instance->rows; row++)
        state.groups[groups[row]] = with_row(&state, state.groups[groups[row]], row);
    const double least_gain = 1e-13 * (instance->rules->target + 1);
    bool moved = true;
    for (size_t pass = 0; moved && pass < MOST_PASSES; pass++) {
        moved = false;
        for (size_t label = instance->k; label-- > 0 && !budget_is_spent(budget);)
            moved |= state.groups[label].count > 0 && lift(&state, label, least_gain);
        for (size_t label = instance->k; label-- > 0 && !budget_is_spent(budget);)
            moved |= state.groups[label].count > 0 && gather(&state, label, least_gain);
    }
    free(state.groups);
}
