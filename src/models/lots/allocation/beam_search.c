// The expanding core of the multiple-choice knapsack, with one dimension for each lot. A choice
// deviates by the floor, plus each branch's extra over its least cost, plus each dual on the slack
// that it leaves. States are the numbers of each lot, and the total. Where there are too many, the
// best at each distance from the limits stay, and what is dropped limits the bound.
#include "beam_search.h"

#include "base/memory.h"
#include "base/sort.h"

#include <math.h>

enum { FIRST_WIDTH = 16, WIDTH_GROWTH = 4, PATIENCE = 30, DISTANCES = 256 };

// The beam widens until it has taken so many steps.
static const double DEFAULT_STEPS = 2e5, MOST_WIDTH = 1 << 20, WORK_PER_STEP = 2500;

typedef struct {
    size_t branch, lot, earlier; // the last is a place in the log, or NONE
    int64_t multiplier;
    double extra;
} Change;

typedef struct {
    double extra;
    Change change; // with a branch of NONE, it only leads to the earlier ones
} State;

// Each state has a key of numbers: the lots of each type, and then the pieces.
typedef struct {
    Dictionary keys;
    State *states;
    size_t capacity;
} Layer;

typedef struct {
    const Menu *menu;
    const Choice *choice;
    Ranked *entry; // branches by the least extra of any change
    double floor;
    double slack; // only a choice with less extra and slack is of use
    double lost;  // the least extra of all that was dropped
    size_t width, steps;
    int64_t *start; // the choice's key
    int64_t *spare; // of each lot, how many the branches that are yet to enter may give up
    int64_t *key;
    Change *options, *log;
    size_t option_count, option_capacity, log_count, log_capacity;
    State best;
    bool is_found;
} Beam;

static double extra_of(const Beam *beam, size_t branch, size_t lot, int64_t multiplier)
{
    const Menu *menu = beam->menu;
    const double least =
        menu->costs[beam->choice->lot_of[branch] * menu->instance->stride + branch];
    return MAX(cost_of(menu, branch, lot, multiplier) - least, 0);
}

// Costs are convex in the multiplier, so they rise both ways from the best one.
static void list_options(Beam *beam, size_t branch, size_t most_steps)
{
    const Menu *menu = beam->menu;
    beam->option_count = 0;
    for (size_t lot = 0; lot < menu->count; lot++) {
        const Range allowed = useful_multipliers(menu->instance, menu->pieces[lot]);
        const int64_t best = (int64_t)menu->multipliers[lot * menu->instance->stride + branch];
        const bool is_own = lot == beam->choice->lot_of[branch];
        for (int64_t step = -1; step <= 1 && may_take(menu, branch, lot); step += 2)
            for (int64_t m = best + (step > 0 || is_own ? step : 0); is_within(m, allowed);
                 m += step) {
                const double extra = extra_of(beam, branch, lot, m);
                const bool is_too_far = (size_t)llabs(m - best) > most_steps;
                beam->lost = is_too_far ? MIN(beam->lost, extra) : beam->lost;
                if (is_too_far || extra >= beam->slack)
                    break;
                RESERVE(beam->options, beam->option_capacity, beam->option_count + 1);
                beam->options[beam->option_count++] = (Change){branch, lot, NONE, m, extra};
            }
    }
}

static void order_entry(Beam *beam)
{
    const size_t branches = beam->menu->instance->branches;
    beam->entry = NEW(Ranked, branches);
    for (size_t b = 0; b < branches; b++) {
        list_options(beam, b, 1);
        beam->entry[b] = (Ranked){INFINITY, b};
        for (size_t o = 0; o < beam->option_count; o++)
            beam->entry[b].key = MIN(beam->entry[b].key, beam->options[o].extra);
    }
    sort_ranked(beam->entry, branches);
}

static bool has_total(const Menu *menu)
{
    return menu->instance->rules.total.low > 0 || menu->instance->rules.total.high < UNLIMITED;
}

static void deliver(const Menu *menu, size_t lot, int64_t lots, int64_t *key)
{
    key[lot] += lots;
    key[menu->count] += has_total(menu) ? lots * menu->pieces[lot] : 0;
}

// The duals on the slack; infinite if a limit is broken.
static double slack_cost(const Menu *menu, const int64_t *key)
{
    const LotRules *rules = &menu->instance->rules;
    if (!is_within(key[menu->count], rules->total))
        return INFINITY;
    double cost = total_dual_term(rules->total, menu->total_dual) -
                  menu->total_dual * (double)key[menu->count];
    for (size_t lot = 0; lot < menu->count; lot++)
        cost += key[lot] < rules->min_lots
                    ? INFINITY
                    : menu->lot_duals[lot] * (double)(key[lot] - rules->min_lots);
    return cost;
}

// From a key that breaks no limit, and leaves no slack where there is a dual.
static size_t distance_of(const Menu *menu, const int64_t *key)
{
    const LotRules *rules = &menu->instance->rules;
    const int64_t pieces = key[menu->count];
    int64_t distance = llabs(pieces - (menu->total_dual > 0 ? rules->total.high
                                       : menu->total_dual < 0
                                           ? rules->total.low
                                           : CLAMP(pieces, rules->total.low, rules->total.high)));
    for (size_t lot = 0; lot < menu->count; lot++)
        if (key[lot] < rules->min_lots || menu->lot_duals[lot] > 0)
            distance += llabs(key[lot] - rules->min_lots);
    return (size_t)distance;
}

static Text text_of_key(const Beam *beam)
{
    return (Text){(const char *)beam->key, (beam->menu->count + 1) * sizeof *beam->key};
}

static void load_key(Beam *beam, const Layer *layer, size_t state)
{
    const Text text = dictionary_text(&layer->keys, state);
    memcpy(beam->key, text.bytes, text.length);
}

// Lots beyond what can still be taken away make no difference, but for their dual.
static void add_state(Beam *beam, Layer *layer, State state, double next_extra)
{
    const Menu *menu = beam->menu;
    for (size_t lot = 0; lot < menu->count; lot++) {
        const int64_t idle = beam->key[lot] - menu->instance->rules.min_lots - beam->spare[lot];
        beam->key[lot] -= MAX(idle, 0);
        state.extra += menu->lot_duals[lot] * (double)MAX(idle, 0);
    }
    beam->steps++;
    const double loss = state.extra + slack_cost(menu, beam->key);
    if (loss < beam->slack) {
        beam->slack = just_below(menu->instance, beam->floor + loss) - beam->floor;
        beam->best = state;
        beam->is_found = true;
    }
    if (state.extra + next_extra >= beam->slack)
        return;
    const size_t known = layer->keys.count,
                 number = dictionary_add(&layer->keys, text_of_key(beam));
    RESERVE(layer->states, layer->capacity, number + 1);
    if (number == known || state.extra < layer->states[number].extra)
        layer->states[number] = state;
}

// The states that stay come first. Returns how many they are.
static size_t select_states(Beam *beam, const Layer *layer, double next_extra, Ranked *order)
{
    const size_t count = layer->keys.count;
    for (size_t s = 0; s < count; s++)
        order[s] = (Ranked){layer->states[s].extra, s};
    if (count <= beam->width)
        return count;
    sort_ranked(order, count);
    size_t seen[DISTANCES] = {0};
    for (size_t s = 0; s < count; s++) {
        load_key(beam, layer, order[s].index);
        const double distance = (double)distance_of(beam->menu, beam->key);
        order[s].key = (double)seen[(size_t)distance % DISTANCES]++ + distance / (distance + 1);
    }
    sort_ranked(order, count);
    for (size_t s = beam->width; s < count; s++)
        beam->lost = MIN(beam->lost, layer->states[order[s].index].extra + next_extra);
    return beam->width;
}

static size_t log_change(Beam *beam, Change change)
{
    if (change.branch == NONE)
        return change.earlier;
    RESERVE(beam->log, beam->log_capacity, beam->log_count + 1);
    beam->log[beam->log_count] = change;
    return beam->log_count++;
}

static Layer enter_branch(Beam *beam, const Layer *layer, size_t place)
{
    const Menu *menu = beam->menu;
    const size_t branch = beam->entry[place].index, own = beam->choice->lot_of[branch];
    const int64_t held = beam->choice->multipliers[branch];
    const double next_extra =
        place + 1 < menu->instance->branches ? beam->entry[place + 1].key : INFINITY;
    Ranked *order = NEW(Ranked, layer->keys.count);
    const size_t count = select_states(beam, layer, beam->entry[place].key, order);
    Layer next = {0};
    beam->spare[own] -= held;
    list_options(beam, branch, beam->width);
    for (size_t s = 0; s < count; s++) {
        const State state = layer->states[order[s].index];
        const size_t earlier = log_change(beam, state.change);
        load_key(beam, layer, order[s].index);
        add_state(beam, &next, (State){state.extra, {.branch = NONE, .earlier = earlier}},
                  next_extra);
        for (size_t o = 0; o < beam->option_count; o++) {
            Change change = beam->options[o];
            if (state.extra + change.extra >= beam->slack)
                continue;
            change.earlier = earlier;
            load_key(beam, layer, order[s].index);
            deliver(menu, own, -held, beam->key);
            deliver(menu, change.lot, change.multiplier, beam->key);
            add_state(beam, &next, (State){state.extra + change.extra, change}, next_extra);
        }
    }
    free(order);
    return next;
}

static void layer_free(Layer *layer)
{
    dictionary_free(&layer->keys);
    free(layer->states);
}

// Returns the least extra of all that it has not ruled out.
static double sweep(Beam *beam, const Budget *budget)
{
    const Menu *menu = beam->menu;
    size_t entering = 0;
    CLEAR(beam->spare, menu->count);
    for (; entering < menu->instance->branches && beam->entry[entering].key < beam->slack;
         entering++) {
        const size_t branch = beam->entry[entering].index;
        beam->spare[beam->choice->lot_of[branch]] += beam->choice->multipliers[branch];
    }
    Layer layer = {0};
    beam->lost = INFINITY;
    COPY(beam->key, beam->start, menu->count + 1);
    add_state(beam, &layer, (State){0, {.branch = NONE, .earlier = NONE}}, 0);
    for (size_t place = 0, gained_at = 0; place < entering && layer.keys.count > 0; place++) {
        // Once it cannot prove anything, it goes on only while that pays.
        const bool is_stale = beam->is_found && beam->lost < beam->entry[place].key &&
                              place > 2 * gained_at + PATIENCE;
        if (is_stale || (beam->width > FIRST_WIDTH && budget_is_spent(budget))) {
            beam->lost = MIN(beam->lost, beam->entry[place].key);
            break;
        }
        const double slack = beam->slack;
        const Layer next = enter_branch(beam, &layer, place);
        gained_at = beam->slack < slack ? place : gained_at;
        layer_free(&layer);
        layer = next;
    }
    layer_free(&layer);
    return beam->lost;
}

TotalFit search_by_beam(const Menu *menu, double floor, double cutoff, const Budget *budget,
                        Choice *choice)
{
    Beam beam = {.menu = menu,
                 .choice = choice,
                 .floor = floor,
                 .slack = cutoff - floor,
                 .start = NEW(int64_t, menu->count + 1),
                 .spare = NEW(int64_t, menu->count),
                 .key = NEW(int64_t, menu->count + 1)};
    for (size_t b = 0; b < menu->instance->branches; b++)
        deliver(menu, choice->lot_of[b], choice->multipliers[b], beam.start);
    order_entry(&beam);
    double proven = -INFINITY;
    for (beam.width = FIRST_WIDTH; (double)beam.width <= MOST_WIDTH && proven < beam.slack &&
                                   (double)beam.steps <= DEFAULT_STEPS * budget->effort;
         beam.width *= WIDTH_GROWTH)
        proven = fmax(proven, sweep(&beam, budget));
    for (size_t c = beam.is_found ? log_change(&beam, beam.best.change) : NONE; c != NONE;
         c = beam.log[c].earlier) {
        choice->lot_of[beam.log[c].branch] = beam.log[c].lot;
        choice->multipliers[beam.log[c].branch] = beam.log[c].multiplier;
    }
    FREE_ALL(beam.entry, beam.start, beam.spare, beam.key, beam.options, beam.log);
    return (TotalFit){beam.is_found, proven >= beam.slack ? INFINITY : floor + proven,
                      1000 + WORK_PER_STEP * (double)beam.steps / (double)menu->instance->stride};
}
