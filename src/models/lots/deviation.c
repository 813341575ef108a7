#include "deviation.h"

#include "base/memory.h"
#include "methods/power.h"

#include <float.h>
#include <math.h>

// So many branches at a time fill the registers.
enum { LANES = 32, SHORT_RANGE = 5 };

static double miss_of(const Instance *instance, size_t branch, size_t size, double pieces)
{
    const double lack = instance->demand[size * instance->stride + branch] - pieces;
    return MAX(instance->rules.under * lack, -instance->rules.over * lack);
}

// Powers are taken of shares of the largest miss, so that none overflows.
static double power_norm(const Instance *instance, size_t branch, Lot lot, double multiplier)
{
    const double power = instance->rules.norm;
    double largest = 0, sum = 0;
    for (size_t s = 0; s < instance->sizes; s++)
        largest = MAX(largest, miss_of(instance, branch, s, multiplier * lot[s]));
    if (largest == 0 || isinf(power))
        return fabs(largest);
    for (size_t s = 0; s < instance->sizes; s++) {
        const double share = fabs(miss_of(instance, branch, s, multiplier * lot[s])) / largest;
        sum += power == 2 ? share * share : power_of(share, power);
    }
    return largest * (power == 2 ? sqrt(sum) : power_of(sum, 1 / power));
}

double deviation_of(const Instance *instance, size_t branch, Lot lot, int64_t multiplier)
{
    if (instance->rules.norm != 1)
        return power_norm(instance, branch, lot, (double)multiplier);
    double sum = 0;
    for (size_t s = 0; s < instance->sizes; s++)
        sum += miss_of(instance, branch, s, (double)multiplier * lot[s]);
    return sum;
}

// One lot and a few branches.
typedef struct {
    const double *demand;
    size_t stride, sizes;
    Lot lot;
    double norm, under, over;
    double total_dual; // for a whole lot
    bool is_weighted;  // known when compiling, so that weights of 1 cost nothing
} Fitting;

// Each lane has a multiplier of its own.
INLINE void measure(const Fitting *fitting, const double *restrict multipliers,
                    double *restrict costs)
{
    const double norm = fitting->norm;
    double sums[LANES] = {0};
#define FOR_EACH_MISS(step)                                                                        \
    for (size_t s = 0; s < fitting->sizes; s++)                                                    \
        for (size_t i = 0; i < LANES; i++) {                                                       \
            const double lack =                                                                    \
                fitting->demand[s * fitting->stride + i] - multipliers[i] * fitting->lot[s];       \
            const double miss = fabs(                                                              \
                fitting->is_weighted ? MAX(fitting->under * lack, -fitting->over * lack) : lack);  \
            sums[i] = step;                                                                        \
        }
    if (norm == 1) {
        FOR_EACH_MISS(sums[i] + miss)
    } else if (isinf(norm)) {
        FOR_EACH_MISS(MAX(sums[i], miss))
    } else if (norm == 2) {
        FOR_EACH_MISS(sums[i] + miss * miss)
        for (size_t i = 0; i < LANES; i++)
            sums[i] = sqrt(sums[i]);
    } else {
        FOR_EACH_MISS(MAX(sums[i], miss))
        double largest[LANES], inverses[LANES];
        for (size_t i = 0; i < LANES; i++) {
            largest[i] = sums[i];
            inverses[i] = 1 / MAX(sums[i], DBL_MIN);
            sums[i] = 0;
        }
        if (norm == 3) {
            FOR_EACH_MISS(sums[i] +
                          (miss * inverses[i]) * (miss * inverses[i]) * (miss * inverses[i]))
        } else {
            FOR_EACH_MISS(sums[i] + power_of(miss * inverses[i], norm))
        }
        for (size_t i = 0; i < LANES; i++)
            sums[i] = largest[i] * power_of(sums[i], 1 / norm);
    }
#undef FOR_EACH_MISS
    for (size_t i = 0; i < LANES; i++)
        costs[i] = sums[i] + fitting->total_dual * multipliers[i];
}

INLINE void measure_at(const Fitting *fitting, int64_t multiplier, double *costs)
{
    double multipliers[LANES];
    for (size_t i = 0; i < LANES; i++)
        multipliers[i] = (double)multiplier;
    measure(fitting, multipliers, costs);
}

INLINE bool falls_after(const Fitting *fitting, int64_t multiplier)
{
    double here[LANES], next[LANES];
    int64_t falling = 0;
    measure_at(fitting, multiplier, here);
    measure_at(fitting, multiplier + 1, next);
    for (size_t i = 0; i < LANES; i++)
        falling += next[i] < here[i];
    return falling > 0;
}

INLINE void try_each(const Fitting *fitting, Range range, double *restrict least,
                     double *restrict chosen)
{
    for (size_t i = 0; i < LANES; i++) {
        least[i] = INFINITY;
        chosen[i] = 0;
    }
    for (int64_t multiplier = range.low; multiplier <= range.high; multiplier++) {
        double costs[LANES];
        measure_at(fitting, multiplier, costs);
        for (size_t i = 0; i < LANES; i++) {
            chosen[i] = costs[i] < least[i] ? (double)multiplier : chosen[i];
            least[i] = MIN(costs[i], least[i]);
        }
    }
}

// A norm of weighted misses is convex, so the cost falls up to the best multiplier and never after
// it.
INLINE void bisect(const Fitting *fitting, Range range, double *restrict least,
                   double *restrict chosen)
{
    for (size_t i = 0; i < LANES; i++)
        chosen[i] = (double)range.low;
    for (int64_t count = range.high - range.low + 1; count > 1; count -= count / 2) {
        const int64_t half = count / 2;
        double left[LANES], right[LANES], left_costs[LANES], right_costs[LANES];
        for (size_t i = 0; i < LANES; i++) {
            right[i] = chosen[i] + (double)half;
            left[i] = right[i] - 1;
        }
        measure(fitting, left, left_costs);
        measure(fitting, right, right_costs);
        for (size_t i = 0; i < LANES; i++) {
            chosen[i] = right_costs[i] < left_costs[i] ? right[i] : chosen[i];
            least[i] = MIN(left_costs[i], right_costs[i]);
        }
    }
}

// Past this many lots, each size is either absent or above a demand of `peak`.
static int64_t saturation(double peak, uint8_t scarcest, Range allowed)
{
    return CLAMP((int64_t)ceil(peak / scarcest), allowed.low, allowed.high);
}

INLINE void fit_lot_as(bool is_weighted, const Instance *instance, Lot lot, double total_dual,
                       double *costs, double *multipliers)
{
    const int64_t pieces = pieces_in(lot, instance->sizes);
    const Range allowed = useful_multipliers(instance, pieces);
    uint8_t scarcest = MOST_PER_SIZE;
    for (size_t s = 0; s < instance->sizes; s++)
        scarcest = lot[s] ? MIN(scarcest, lot[s]) : scarcest;
    for (size_t b = 0; b < instance->branches; b += LANES) {
        const Fitting fitting = {instance->demand + b, instance->stride,
                                 instance->sizes,      lot,
                                 instance->rules.norm, instance->rules.under,
                                 instance->rules.over, total_dual * (double)pieces,
                                 is_weighted};
        Range range = {allowed.low, saturation(instance->peaks[b / BLOCK], scarcest, allowed)};
        while (total_dual < 0 && range.high < allowed.high && falls_after(&fitting, range.high))
            range.high = MIN(4 * range.high + 1, allowed.high);
        double chosen[LANES];
        if (range.high - range.low < SHORT_RANGE)
            try_each(&fitting, range, costs + b, chosen);
        else
            bisect(&fitting, range, costs + b, chosen);
        if (multipliers)
            COPY(multipliers + b, chosen, LANES);
    }
}

VECTORIZED void fit_lot(const Instance *instance, Lot lot, double total_dual, double *costs,
                        double *multipliers)
{
    if (instance->rules.under == 1 && instance->rules.over == 1)
        fit_lot_as(false, instance, lot, total_dual, costs, multipliers);
    else
        fit_lot_as(true, instance, lot, total_dual, costs, multipliers);
}

double fitting_work(const Instance *instance)
{
    const double norm = instance->rules.norm;
    const Range allowed = useful_multipliers(instance, 1);
    const double count = (double)(allowed.high - allowed.low + 1);
    const double per_size = norm == 1 || norm == 2 || isinf(norm) ? 1.5 : norm == 3 ? 6 : 25;
    return per_size * (double)instance->sizes * MIN(count, 2 * log2(count + 1));
}
