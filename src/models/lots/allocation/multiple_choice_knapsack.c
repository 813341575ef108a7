// A multiple-choice knapsack, by dynamic programming over an expanding core (after Pisinger, 1995).
// A choice deviates by the Lagrangian bound, plus each branch's extra over its least cost, plus the
// total dual on the pieces that it stays away from the total's end. Branches enter by their least
// extra, and few do. States are totals, in a window about that end which grows until it cannot
// matter.
#include "multiple_choice_knapsack.h"

#include "base/memory.h"
#include "base/sort.h"

#include <math.h>

enum { FIRST_RADIUS = 64, LARGEST_RADIUS = 1 << 22, MOST_CHANGES = 1 << 22 };

static const double DEFAULT_CELLS = 3e8;

typedef struct {
    size_t lot;
    int64_t multiplier, shift; // the second is in pieces
    double extra;
} Alternative;

// A link in the list of what a state has changed.
typedef struct {
    size_t branch, lot, earlier;
    int64_t multiplier;
} Change;

typedef struct {
    const Menu *menu;
    const Choice *choice;
    Range total;       // as shifts from the end
    int64_t overshoot; // of the choice, from the end
    Ranked *entry;     // branches by a lower bound on the extra of any change; the pivot first
    double floor;      // the Lagrangian bound
    double slack;      // only a choice with less extra and total dual is of use
    double lost;       // the least extra of all that fell out of the window
    double cells;

    int64_t radius;
    Range live; // places in the window
    double *extras, *next_extras;
    size_t *changes, *next_changes;
    int64_t *taken; // the option that leads to each next state, or -1
    Alternative *options;
    size_t option_count, option_capacity;
    Change *log;
    size_t log_count, log_capacity, best_change;
} Knapsack;

static double extra_of(const Knapsack *sack, size_t branch, size_t lot, int64_t multiplier)
{
    const Menu *menu = sack->menu;
    const double least =
        menu->costs[sack->choice->lot_of[branch] * menu->instance->stride + branch];
    const double cost = cost_of(menu, branch, lot, multiplier);
    return is_no_dearer(cost, menu->pieces[lot] * multiplier, least) ? 0 : cost - least;
}

static double least_extra(const Knapsack *sack, size_t branch, size_t lot)
{
    const double *costs = sack->menu->costs + branch;
    const size_t stride = sack->menu->instance->stride;
    return MAX(costs[lot * stride] - costs[sack->choice->lot_of[branch] * stride], 0);
}

// A best multiplier with this lot; of many, one that changes the branch's pieces little.
static int64_t anchor_of(const Knapsack *sack, size_t branch, size_t lot)
{
    const Menu *menu = sack->menu;
    const size_t cell = lot * menu->instance->stride + branch;
    const int64_t best = (int64_t)menu->multipliers[cell];
    const int64_t near = multiplier_for(menu, lot, (double)pieces_for(menu, sack->choice, branch));
    return near == best || is_no_dearer(cost_of(menu, branch, lot, near),
                                        menu->pieces[lot] * MAX(best, near), menu->costs[cell])
               ? near
               : best;
}

static Ranked *order_of_entry(const Knapsack *sack, size_t pivot)
{
    const Menu *menu = sack->menu;
    Ranked *entry = NEW(Ranked, menu->instance->branches);
    for (size_t b = 0; b < menu->instance->branches; b++) {
        const size_t own = sack->choice->lot_of[b];
        const Range allowed = useful_multipliers(menu->instance, menu->pieces[own]);
        double least = INFINITY;
        for (size_t lot = 0; lot < menu->count; lot++)
            least = lot == own ? least : MIN(least, least_extra(sack, b, lot));
        for (int64_t step = -1; step <= 1; step += 2)
            if (is_within(sack->choice->multipliers[b] + step, allowed))
                least = fmin(least, extra_of(sack, b, own, sack->choice->multipliers[b] + step));
        entry[b] = (Ranked){b == pivot ? -1 : least, b};
    }
    sort_ranked(entry, menu->instance->branches);
    return entry;
}

// The options with one lot, whose shifts count from `origin` pieces and are at most `reach`.
static void add_options(Knapsack *sack, size_t branch, size_t lot, int64_t origin, int64_t reach)
{
    const int64_t pieces = sack->menu->pieces[lot], anchor = anchor_of(sack, branch, lot);
    const Range allowed = useful_multipliers(sack->menu->instance, pieces);
    const Range near = {MAX(allowed.low, divide_up(origin - reach, pieces)),
                        MIN(allowed.high, divide_down(origin + reach, pieces))};
    if (!is_within(anchor, near))
        sack->lost = MIN(sack->lost, least_extra(sack, branch, lot));
    const int64_t start = CLAMP(anchor, near.low, near.high);
    for (int64_t step = -1; step <= 1 && near.low <= near.high; step += 2)
        for (int64_t multiplier = start + (step > 0); is_within(multiplier, allowed);
             multiplier += step) {
            const double extra = extra_of(sack, branch, lot, multiplier);
            if (!is_within(multiplier, near))
                sack->lost = MIN(sack->lost, extra);
            if (!is_within(multiplier, near) || extra >= sack->slack)
                break;
            RESERVE(sack->options, sack->option_capacity, sack->option_count + 1);
            sack->options[sack->option_count++] =
                (Alternative){lot, multiplier, multiplier * pieces - origin, extra};
        }
}

VECTORIZED static void relax_states(const double *restrict from, double extra, int64_t option,
                                    int64_t count, double *restrict to, int64_t *restrict taken)
{
    for (int64_t i = 0; i < count; i++) {
        taken[i] = from[i] + extra < to[i] ? option : taken[i];
        to[i] = MIN(from[i] + extra, to[i]);
    }
}

// Returns the places that it may have reached.
static Range apply_options(Knapsack *sack, bool may_stay)
{
    const Range live = sack->live;
    Range next = live;
    for (size_t o = 0; o < sack->option_count; o++)
        next = (Range){MIN(next.low, MAX(live.low + sack->options[o].shift, 0)),
                       MAX(next.high, MIN(live.high + sack->options[o].shift, 2 * sack->radius))};
    for (int64_t place = next.low; place <= next.high; place++) {
        sack->next_extras[place] =
            may_stay && is_within(place, live) ? sack->extras[place] : INFINITY;
        sack->taken[place] = -1;
    }
    for (size_t o = 0; o < sack->option_count; o++) {
        const Alternative *option = &sack->options[o];
        const Range kept = {MAX(live.low, -option->shift),
                            MIN(live.high, 2 * sack->radius - option->shift)};
        for (int64_t place = live.low; place < kept.low && place <= live.high; place++)
            sack->lost = MIN(sack->lost, sack->extras[place] + option->extra);
        for (int64_t place = live.high; place > kept.high && place >= live.low; place--)
            sack->lost = MIN(sack->lost, sack->extras[place] + option->extra);
        if (kept.low <= kept.high)
            relax_states(sack->extras + kept.low, option->extra, (int64_t)o,
                         kept.high - kept.low + 1, sack->next_extras + kept.low + option->shift,
                         sack->taken + kept.low + option->shift);
    }
    sack->cells += (double)(sack->option_count + 8) * (double)(next.high - next.low + 64);
    return next;
}

// Logs the changes, notes the states that meet the total, and drops those that no later branch,
// with its least extra, could make useful.
static void settle_states(Knapsack *sack, size_t branch, Range next, double later_extra)
{

    sack->live = (Range){next.high + 1, next.low - 1};
    for (int64_t place = next.low; place <= next.high; place++) {
        const double extra = sack->next_extras[place];
        if (extra >= sack->slack)
            continue;
        sack->next_changes[place] = sack->changes[place];
        if (sack->taken[place] >= 0) {
            const Alternative *option = &sack->options[sack->taken[place]];
            RESERVE(sack->log, sack->log_capacity, sack->log_count + 1);
            sack->log[sack->log_count] = (Change){
                branch, option->lot, sack->changes[place - option->shift], option->multiplier};
            sack->next_changes[place] = sack->log_count++;
            const int64_t shift = place - sack->radius;
            const double loss = extra - sack->menu->total_dual * (double)shift;
            if (is_within(shift, sack->total) && loss < sack->slack) {
                sack->slack = just_below(sack->menu->instance, sack->floor + loss) - sack->floor;
                sack->best_change = sack->next_changes[place];
            }
        }
        if (extra + later_extra < sack->slack)
            sack->live = (Range){MIN(sack->live.low, place), place};
    }
    for (int64_t place = sack->live.low; place <= sack->live.high; place++) {
        sack->extras[place] =
            sack->next_extras[place] < sack->slack ? sack->next_extras[place] : INFINITY;
        sack->changes[place] = sack->next_changes[place];
    }
}

// False if the budget ended first.
static bool fill_window(Knapsack *sack, const Budget *budget)
{
    const Menu *menu = sack->menu;
    const size_t branches = menu->instance->branches, width = 2 * (size_t)sack->radius + 1;
    const double most_cells = DEFAULT_CELLS * MAX(budget->effort, 1);
    sack->extras = NEW(double, 2 * width);
    sack->next_extras = sack->extras + width;
    sack->changes = NEW(size_t, 2 * width);
    sack->next_changes = sack->changes + width;
    sack->taken = NEW(int64_t, width);
    sack->live = (Range){sack->radius, sack->radius};
    sack->changes[sack->radius] = NONE;
    sack->lost = INFINITY;
    bool is_whole = true;
    for (size_t e = 0; e < branches && sack->live.low <= sack->live.high && is_whole; e++) {
        const size_t branch = sack->entry[e].index;
        const int64_t origin = pieces_for(menu, sack->choice, branch) - (e ? 0 : sack->overshoot);
        sack->option_count = 0;
        for (size_t lot = 0; lot < menu->count; lot++)
            if (least_extra(sack, branch, lot) < sack->slack)
                add_options(sack, branch, lot, origin, 2 * sack->radius);
        is_whole =
            sack->cells + (double)sack->option_count * (double)(sack->live.high - sack->live.low) <
                most_cells &&
            sack->log_count < MOST_CHANGES &&
            (sack->radius == FIRST_RADIUS || !budget_is_spent(budget));
        if (is_whole)
            settle_states(sack, branch, apply_options(sack, e > 0),
                          e + 1 < branches ? sack->entry[e + 1].key : INFINITY);
    }
    FREE_ALL(sack->extras, sack->changes, sack->taken);
    return is_whole;
}

// A branch changes by a jump to a lot's anchor and steps of one lot, none of more than D pieces.
// Its moves are the whole change if that is at most D, and else its steps. Each move can be undone
// at no cost, and stands for at most 2D pieces. Of D moves up and D down some cancel out, so a best
// choice needs fewer than D on one side, and stays within this radius.
static double sufficient_radius(const Knapsack *sack)
{
    const Menu *menu = sack->menu;
    int64_t longest = 0;
    for (size_t b = 0; b < menu->instance->branches; b++)
        for (size_t lot = 0; lot < menu->count; lot++)
            if (least_extra(sack, b, lot) < sack->slack) {
                const int64_t jump =
                    anchor_of(sack, b, lot) * menu->pieces[lot] - pieces_for(menu, sack->choice, b);
                longest = MAX(longest, MAX(menu->pieces[lot], llabs(jump)));
            }
    return (double)longest * (2 * (double)longest + 1) + 2 * (double)llabs(sack->overshoot);
}

TotalFit meet_total(const Menu *menu, Range total, size_t pivot, double cutoff,
                    const Budget *budget, Choice *choice)
{
    const Instance *instance = menu->instance;
    int64_t pieces = 0;
    double floor = -total_dual_term(total, menu->total_dual);
    for (size_t b = 0; b < instance->branches; b++) {
        pieces += pieces_for(menu, choice, b);
        floor += menu->costs[choice->lot_of[b] * instance->stride + b];
    }
    const int64_t end = menu->total_dual > 0   ? total.high
                        : menu->total_dual < 0 ? total.low
                                               : CLAMP(pieces, total.low, total.high);
    Knapsack sack = {.menu = menu,
                     .choice = choice,
                     .total = {total.low - end, total.high - end},
                     .overshoot = pieces - end,
                     .floor = floor,
                     .slack = cutoff - floor,
                     .best_change = NONE};
    sack.entry = order_of_entry(&sack, pivot);
    double proven = 0;
    for (sack.radius = FIRST_RADIUS;
         sack.radius <= LARGEST_RADIUS && proven < sack.slack && fill_window(&sack, budget);
         sack.radius *= 4)
        proven = sack.lost >= sack.slack || (double)sack.radius >= sufficient_radius(&sack)
                     ? INFINITY
                     : sack.lost;
    for (size_t c = sack.best_change; c != NONE; c = sack.log[c].earlier) {
        choice->lot_of[sack.log[c].branch] = sack.log[c].lot;
        choice->multipliers[sack.log[c].branch] = sack.log[c].multiplier;
    }
    FREE_ALL(sack.entry, sack.options, sack.log);
    return (TotalFit){sack.best_change != NONE, proven >= sack.slack ? INFINITY : floor + proven,
                      1000 + sack.cells / (double)instance->stride * 4};
}
