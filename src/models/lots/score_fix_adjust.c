#include "score_fix_adjust.h"

#include "base/memory.h"
#include "base/message.h"
#include "deviation.h"
#include "methods/heap.h"
#include "models/lots/allocation/menu.h"

#include <math.h>

// The work, in visits to a branch, is about that of the paper's one second.
static const double MOST_LOTS = 1e6, DEFAULT_WORK = 3e7;

// For each branch, the k lots that fit it best, in order.
static Ranked *best_fits(const Instance *instance, const Lots *lots, size_t k, const Budget *budget)
{
    Ranked *fits = NEW(Ranked, instance->branches * k);
    double *costs = NEW_ALIGNED(double, instance->stride);
    for (size_t l = 0; l < lots->count && (l < k || !budget_is_spent(budget)); l++) {
        fit_lot(instance, lot_at(lots, l), 0, costs, NULL);
        for (size_t b = 0; b < instance->branches; b++) {
            Ranked *own = fits + b * k;
            if (l >= k && costs[b] >= own[k - 1].key)
                continue;
            size_t place = MIN(l, k - 1);
            for (; place > 0 && costs[b] < own[place - 1].key; place--)
                own[place] = own[place - 1];
            own[place] = (Ranked){costs[b], l};
        }
    }
    free(costs);
    return fits;
}

// By how many branches a lot fits best, then by how many second best, and so on.
static Lot *rank_lots(const Instance *instance, const Lots *lots, size_t k, const Budget *budget)
{
    Ranked *fits = best_fits(instance, lots, k, budget), *scores = NEW(Ranked, lots->count);
    size_t *rank_of = new_sequence(lots->count), *new_rank = NEW(size_t, lots->count);
    for (size_t depth = k; depth-- > 0;) {
        for (size_t rank = 0; rank < lots->count; rank++)
            scores[rank] = (Ranked){0, rank};
        for (size_t b = 0; b < instance->branches; b++)
            scores[rank_of[fits[b * k + depth].index]].key--;
        sort_ranked(scores, lots->count);
        for (size_t rank = 0; rank < lots->count; rank++)
            new_rank[scores[rank].index] = rank;
        for (size_t l = 0; l < lots->count; l++)
            rank_of[l] = new_rank[rank_of[l]];
    }
    Lot *ranked = NEW(Lot, lots->count);
    for (size_t l = 0; l < lots->count; l++)
        ranked[rank_of[l]] = lot_at(lots, l);
    FREE_ALL(fits, scores, rank_of, new_rank);
    return ranked;
}

typedef struct {
    const Instance *instance;
    const Budget *budget;
    const Lot *ranked;
    size_t k;
    Lot *chosen;
    Heap steps;
    double work_left;
    Plan *best;
} Trial;

static bool may_go_on(const Trial *trial)
{
    return trial->work_left > 0 && !budget_is_spent(trial->budget);
}

static void offer_step(Trial *trial, const Menu *menu, const Choice *choice, size_t branch,
                       int64_t step)
{
    const size_t lot = choice->lot_of[branch];
    const int64_t multiplier = choice->multipliers[branch];
    if (is_within(multiplier + step, trial->instance->rules.multiplier))
        heap_push(&trial->steps, (Ranked){cost_of(menu, branch, lot, multiplier + step) -
                                              cost_of(menu, branch, lot, multiplier),
                                          branch});
    trial->work_left -= 10;
}

// Changes the multiplier that costs least, until the total is met, passed or out of reach.
static bool adjust(Trial *trial, const Menu *menu, Choice *choice, Response *response)
{
    const Range total = trial->instance->rules.total;
    int64_t pieces = (int64_t)response->pieces;
    const int64_t step = pieces < total.low ? 1 : -1, end = step > 0 ? total.low : total.high;
    trial->steps.count = 0;
    for (size_t b = 0; b < trial->instance->branches && !is_within(pieces, total); b++)
        offer_step(trial, menu, choice, b, step);
    for (size_t taken = 1; step * (end - pieces) > 0 && trial->steps.count > 0 &&
                           (taken % (1 << 20) || may_go_on(trial));
         taken++) {
        const Ranked cheapest = heap_pop(&trial->steps);
        choice->multipliers[cheapest.index] += step;
        pieces += step * menu->pieces[choice->lot_of[cheapest.index]];
        response->deviation += cheapest.key;
        offer_step(trial, menu, choice, cheapest.index, step);
    }
    return is_within(pieces, total);
}

static void try_chosen(Trial *trial)
{
    const Instance *instance = trial->instance;
    Menu menu = new_menu(instance, trial->chosen, trial->k, NULL);
    Choice choice = new_choice(instance);
    Response response = choose_cheapest(&menu, 0, &choice);
    const double cutoff = cutoff_of(instance, trial->best);
    trial->work_left -= (double)(trial->k * instance->stride) * fitting_work(instance) / 25;
    if (response.deviation < cutoff && adjust(trial, &menu, &choice, &response) &&
        response.deviation < cutoff) {
        Plan plan = plan_of(instance, trial->chosen, choice.lot_of, choice.multipliers);
        keep_closer(trial->best, &plan);
    } else {
        choice_free(&choice);
    }
    menu_free(&menu);
}

// The last of `left` lots has the rank left - 1 plus some delay. No earlier one is delayed by more,
// and all together are by `delay`.
static void try_sets(Trial *trial, size_t left, size_t delay, size_t longest)
{
    if (delay == 0) {
        COPY(trial->chosen, trial->ranked, left);
        try_chosen(trial);
        return;
    }
    for (size_t own = (delay + left - 1) / left; own <= MIN(delay, longest) && may_go_on(trial);
         own++) {
        trial->chosen[left - 1] = trial->ranked[left - 1 + own];
        try_sets(trial, left - 1, delay - own, own);
    }
}

bool score_lots(const Instance *instance, const Budget *budget, Plan *best)
{
    if (count_lots(&instance->rules.space) > MOST_LOTS)
        die("--method score rates every lot type, and takes at most %.0f; the default method has "
            "no limit",
            MOST_LOTS);
    Lots lots = list_lots(&instance->rules.space);
    const size_t k = MIN(instance->rules.k, lots.count);
    Lot *ranked = rank_lots(instance, &lots, k, budget);
    Trial trial = {.instance = instance,
                   .budget = budget,
                   .ranked = ranked,
                   .k = k,
                   .chosen = NEW(Lot, k),
                   .work_left = budget_is_timed(budget) ? INFINITY : DEFAULT_WORK * budget->effort,
                   .best = best};
    for (size_t delay = 0; delay <= k * (lots.count - k) && (delay == 0 || may_go_on(&trial));
         delay++)
        try_sets(&trial, k, delay, lots.count - k);
    FREE_ALL(trial.chosen, trial.steps.items, ranked);
    dictionary_free(&lots);
    return best->lot_of;
}
