#include "swap.h"

#include "memory.h"

#include <math.h>

enum { MOST_KICKED = 3 };

typedef struct {
    const Core *core;
    const Budget *budget;
    size_t *set, count;
    float *first, *second, *others; // each branch's least entries in the set, and without one lot
    double work;
} Swapper;

// The lot outside the set whose entries, with these limits, sum to least.
static size_t best_addition(const Core *core, const size_t *set, size_t count, const float *limits,
                            double *least)
{
    size_t best = NONE;
    for (size_t lot = 0; lot < core->lots.count; lot++) {
        const double sum = sum_of_least(limits, core_row(core, lot), core->problem->stride);
        bool is_better = sum < *least;
        for (size_t place = 0; is_better && place < count; place++)
            is_better = set[place] != lot;
        if (is_better) {
            best = lot;
            *least = sum;
        }
    }
    return best;
}

void complete_set(const Core *core, size_t *set, size_t count, size_t wanted)
{
    float *limits = NEW_ALIGNED(float, core->problem->stride);
    least_among(core, set, count, limits);
    for (; count < wanted; count++) {
        set[count] = best_addition(core, set, count, limits, &(double){INFINITY});
        keep_least(limits, core_row(core, set[count]), core->problem->stride);
    }
    free(limits);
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
    const size_t stride = core->problem->stride;
    least_among(core, swapper->set, 1, swapper->first);
    least_among(core, NULL, 0, swapper->second);
    for (size_t place = 1; place < swapper->count; place++)
        keep_two_least(swapper->first, swapper->second, core_row(core, swapper->set[place]),
                       stride);
    swapper->work += 2 * (double)swapper->count + 8;
    return sum_of_least(swapper->first, swapper->first, stride);
}

// Each lot in turn, from this place on, gives way to the best other (Teitz and Bart, 1968).
static double descend(Swapper *swapper, size_t place)
{
    const Core *core = swapper->core;
    double sum = survey_set(swapper);
    for (size_t settled = 0; settled < swapper->count && !budget_is_spent(swapper->budget);
         settled++, place = (place + 1) % swapper->count) {
        leave_out(swapper->first, swapper->second, core_row(core, swapper->set[place]),
                  core->problem->stride, swapper->others);
        const size_t lot = best_addition(core, swapper->set, swapper->count, swapper->others, &sum);
        swapper->work += (double)core->lots.count;
        if (lot != NONE) {
            swapper->set[place] = lot;
            survey_set(swapper);
            settled = 0;
        }
    }
    return sum;
}

// Returns a place after those changed, so that the other lots adapt before the change is undone.
static size_t kick(Swapper *swapper, Rng *rng)
{
    size_t place = rng_below(rng, swapper->count);
    for (size_t left = 1 + rng_below(rng, MOST_KICKED); left > 0; left--) {
        const size_t lot = rng_below(rng, swapper->core->lots.count);
        bool is_new = true;
        for (size_t other = 0; other < swapper->count; other++)
            is_new = is_new && swapper->set[other] != lot;
        if (is_new)
            swapper->set[place] = lot;
        place = (place + 1) % swapper->count;
    }
    return place;
}

double improve_set(const Core *core, size_t *set, size_t count, double work, Rng *rng,
                   const Budget *budget)
{
    const size_t stride = core->problem->stride;
    float *arrays = NEW_ALIGNED(float, 3 * stride);
    Swapper swapper = {core,   budget,          CLONE(set, count),   count,
                       arrays, arrays + stride, arrays + 2 * stride, 0};
    double least = descend(&swapper, 0);
    COPY(set, swapper.set, count);
    while (swapper.work < work && count > 1 && !budget_is_spent(budget)) {
        const double sum = descend(&swapper, kick(&swapper, rng));
        if (sum <= least)
            COPY(set, swapper.set, count);
        else
            COPY(swapper.set, set, count);
        least = MIN(least, sum);
    }
    free(swapper.set);
    free(arrays);
    return core->offset + least;
}
