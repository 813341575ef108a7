#include "interchange.h"

#include "base/memory.h"
#include "base/sort.h"

#include <math.h>

enum { MOST_KICKED = 3, RIVALS = 24 };

// A set may be worse than the one before by this share of a group's deviation.
static const double TOLERANCE = 0.01;

// The lots that were best in a place when all were last tried there.
typedef struct {
    Ranked lots[RIVALS];
    size_t count; // 0 if all must be tried
} Rivals;

typedef struct {
    const Core *core;
    const Budget *budget;
    size_t *set, count;
    Rivals *rivals;
    Ranked *all;
    float *first, *second, *others; // each branch's least entries in the set, and without one lot
    double work;
} Swapper;

static bool is_among(size_t lot, const size_t *set, size_t count)
{
    while (count > 0 && set[count - 1] != lot)
        count--;
    return count > 0;
}

// Rates the candidates by the sum of their entries within the limits, and by their fees with those
// that are paid anyway. Returns the best that is
// outside the set and below `least`, or NONE.
static size_t best_addition(const Core *core, const size_t *set, size_t count, const float *limits,
                            double paid, Ranked *candidates, size_t candidate_count, double *least)
{
    size_t best = NONE;
    for (Ranked *lot = candidates; lot < candidates + candidate_count; lot++) {
        lot->key = sum_of_least(limits, core_row(core, lot->index), core->instance->stride) +
                   (paid + core->fees[lot->index]);
        if (lot->key < *least && !is_among(lot->index, set, count)) {
            best = lot->index;
            *least = lot->key;
        }
    }
    return best;
}

static Ranked *all_lots(const Core *core)
{
    Ranked *all = NEW(Ranked, core->lots.count);
    for (size_t lot = 0; lot < core->lots.count; lot++)
        all[lot].index = lot;
    return all;
}

void complete_set(const Core *core, size_t *set, size_t count, size_t wanted, const Budget *budget)
{
    float *limits = NEW_ALIGNED(float, core->instance->stride);
    Ranked *all = all_lots(core);
    least_among(core, set, count, limits);
    for (; count < wanted; count++) {
        const bool is_moot = wanted == core->lots.count || budget_is_spent(budget);
        set[count] = best_addition(core, set, count, limits, 0, all,
                                   is_moot ? count + 1 : core->lots.count, &(double){INFINITY});
        keep_least(limits, core_row(core, set[count]), core->instance->stride);
    }
    free(limits);
    free(all);
}

VECTORIZED static void keep_two_least(float *restrict first, float *restrict second,
                                      const float *restrict row, size_t stride)
{
    for (size_t b = 0; b < stride; b++) {
        const float greater = MAX(first[b], row[b]);
        second[b] = MIN(second[b], greater);
        first[b] = MIN(first[b], row[b]);
    }
}

VECTORIZED static void leave_out(const float *restrict first, const float *restrict second,
                                 const float *restrict row, size_t stride, float *restrict others)
{
    for (size_t b = 0; b < stride; b++) {
        const float kept = first[b], next = second[b];
        others[b] = row[b] == kept ? next : kept;
    }
}

static double survey_set(Swapper *swapper)
{
    const Core *core = swapper->core;
    const size_t stride = core->instance->stride;
    least_among(core, swapper->set, 1, swapper->first);
    least_among(core, NULL, 0, swapper->second);
    for (size_t place = 1; place < swapper->count; place++)
        keep_two_least(swapper->first, swapper->second, core_row(core, swapper->set[place]),
                       stride);
    swapper->work += 2 * (double)swapper->count + 8;
    return sum_of_least(swapper->first, swapper->first, stride) +
           fees_of(core, swapper->set, swapper->count);
}

static size_t best_replacement(Swapper *swapper, size_t place, double *sum)
{
    const Core *core = swapper->core;
    Rivals *rivals = &swapper->rivals[place];
    Ranked *candidates = rivals->count ? rivals->lots : swapper->all;
    const size_t count = rivals->count ? rivals->count : core->lots.count;
    leave_out(swapper->first, swapper->second, core_row(core, swapper->set[place]),
              core->instance->stride, swapper->others);
    const double paid =
        fees_of(core, swapper->set, swapper->count) - core->fees[swapper->set[place]];
    const size_t lot = best_addition(core, swapper->set, swapper->count, swapper->others, paid,
                                     candidates, count, sum);
    swapper->work += (double)count + 2;
    if (rivals->count == 0) {
        Ranked *ordered = CLONE(swapper->all, count);
        rivals->count = MIN(count, RIVALS);
        select_least(ordered, count, rivals->count);
        COPY(rivals->lots, ordered, rivals->count);
        free(ordered);
    }
    return lot;
}

// Each lot in turn, from this place on, gives way to its best rival (Teitz and Bart, 1968).
static double descend(Swapper *swapper, size_t place)
{
    double sum = survey_set(swapper);
    for (size_t settled = 0; settled < swapper->count && !budget_is_spent(swapper->budget);
         settled++, place = (place + 1) % swapper->count) {
        const size_t lot = best_replacement(swapper, place, &sum);
        if (lot != NONE) {
            swapper->set[place] = lot;
            survey_set(swapper);
            settled = 0;
        }
    }
    return sum;
}

// Until no lot at all is better in any place.
static double settle(Swapper *swapper, double sum)
{
    double before = 0;
    do {
        before = sum;
        CLEAR(swapper->rivals, swapper->count);
        sum = descend(swapper, 0);
    } while (sum < before);
    return sum;
}

// Returns a place after those changed, so that the other lots adapt before the change is undone.
static size_t kick(Swapper *swapper, Rng *rng)
{
    size_t place = rng_below(rng, swapper->count);
    for (size_t left = 1 + rng_below(rng, MOST_KICKED); left > 0; left--) {
        const size_t lot = rng_below(rng, swapper->core->lots.count);
        if (!is_among(lot, swapper->set, swapper->count)) {
            swapper->set[place] = lot;
            swapper->rivals[place].count = 0;
        }
        place = (place + 1) % swapper->count;
    }
    return place;
}

double improve_set(const Core *core, size_t *set, size_t count, double work, Rng *rng,
                   const Budget *budget)
{
    const size_t stride = core->instance->stride;
    float *arrays = NEW_ALIGNED(float, 3 * stride);
    Swapper swapper = {.core = core,
                       .budget = budget,
                       .set = CLONE(set, count),
                       .count = count,
                       .rivals = NEW(Rivals, count),
                       .all = all_lots(core),
                       .first = arrays,
                       .second = arrays + stride,
                       .others = arrays + 2 * stride};
    double least = settle(&swapper, survey_set(&swapper));
    double current = least;
    const double tolerance = TOLERANCE * fabs(core->offset + least) / (double)count;
    size_t *held = CLONE(swapper.set, count);
    Rivals *rivals = CLONE(swapper.rivals, count);
    COPY(set, swapper.set, count);
    while (swapper.work < work && count > 1 && !budget_is_spent(budget)) {
        double sum = descend(&swapper, kick(&swapper, rng));
        if (sum < least) {
            sum = settle(&swapper, sum);
            least = sum;
            COPY(set, swapper.set, count);
        }
        if (sum <= current + tolerance * rng_unit(rng)) {
            current = sum;
            COPY(held, swapper.set, count);
            COPY(rivals, swapper.rivals, count);
        } else {
            COPY(swapper.set, held, count);
            COPY(swapper.rivals, rivals, count);
        }
    }
    FREE_ALL(held, swapper.set, swapper.rivals, swapper.all, rivals, arrays);
    return core->offset + least;
}

// Moves the lot that is missed least to the end.
static void put_weakest_last(const Core *core, size_t *set, size_t count)
{
    const size_t stride = core->instance->stride;
    float *arrays = NEW_ALIGNED(float, 3 * stride);
    Swapper swapper = {.core = core,
                       .set = set,
                       .count = count,
                       .first = arrays,
                       .second = arrays + stride,
                       .others = arrays + 2 * stride};
    survey_set(&swapper);
    Ranked weakest = {INFINITY, 0};
    for (size_t place = 0; place < count; place++) {
        leave_out(swapper.first, swapper.second, core_row(core, set[place]), stride,
                  swapper.others);
        const double sum =
            sum_of_least(swapper.others, swapper.others, stride) - core->fees[set[place]];
        weakest = sum < weakest.key ? (Ranked){sum, place} : weakest;
    }
    const size_t lot = set[weakest.index];
    set[weakest.index] = set[count - 1];
    set[count - 1] = lot;
    free(arrays);
}

// A step that does not pay by itself may yet pay after swaps.
size_t resize_set(const Core *core, size_t *set, size_t count, Rng *rng, const Budget *budget)
{
    const size_t most = MIN(core->instance->rules.k, core->lots.count);
    size_t *trial = NEW(size_t, most);
    double least = dualized_value(core, set, count);
    bool grows = true;
    for (size_t failures = 0; failures < 2 && !budget_is_spent(budget);) {
        const size_t wanted = grows ? count + 1 : count - 1;
        double value = INFINITY;
        if (wanted >= 1 && wanted <= most) {
            COPY(trial, set, count);
            if (grows)
                complete_set(core, trial, count, wanted, budget);
            else
                put_weakest_last(core, trial, count);
            value = dualized_value(core, trial, wanted);
            value = value < least ? value : improve_set(core, trial, wanted, 0, rng, budget);
        }
        if (value < least) {
            least = value;
            count = wanted;
            COPY(set, trial, count);
            failures = 0;
        } else {
            grows = !grows;
            failures++;
        }
    }
    free(trial);
    return count;
}
