#include "primal_dual.h"

#include "base/memory.h"
#include "base/pipeline.h"

#include <math.h>

enum { MOST_NEWTON_STEPS = 20, LEAST_THREADED_PAIRS = 1000000, LISTS_PER_JOB = 2048 };
// An epoch changes the balance by at most this factor.
static const double MOST_REBALANCE = 4;

// For the least fees, each row gets the least share of a fee that any of its centres has for it.
static double first_dual(const CoverProblem *problem, size_t row)
{
    const Coverage *coverage = problem->coverage;
    double least = problem->fees ? INFINITY : problem->demands[row] / 2;
    for (const uint32_t *c = list_of(&coverage->centers_of, row);
         problem->fees && c < list_of(&coverage->centers_of, row + 1); c++)
        least = MIN(least, problem->fees[*c] / (double)length_of_list(&coverage->rows_of, *c));
    return isinf(least) || problem->demands[row] == 0 ? 0 : least;
}

PrimalDual new_primal_dual(const CoverProblem *problem)
{
    const Coverage *coverage = problem->coverage;
    const size_t rows = coverage->centers_of.count, centers = coverage->rows_of.count;
    double *all = NEW(double, centers + 2 * rows), *duals = all + centers + rows, worth = 0;
    for (size_t row = 0; row < rows; row++) {
        duals[row] = first_dual(problem, row);
        worth += duals[row] * (double)length_of_list(&coverage->centers_of, row);
    }
    return (PrimalDual){all, all + centers, duals, worth > 0 ? (double)centers / worth : 1, 0};
}

void primal_dual_free(const PrimalDual *method)
{
    free(method->opened);
}

double primal_dual_work(const Coverage *coverage)
{
    return (double)(pair_count(coverage) +
                    8 * (coverage->rows_of.count + coverage->centers_of.count));
}

// Each array has the centres, the rows, and the rows' duals.
typedef struct {
    const CoverProblem *problem;
    size_t centers, rows;
    double *strides, *now, *next, *reflected;
} Epoch;

static void step_centers(void *context, size_t begin, size_t end)
{
    const Epoch *epoch = context;
    const CoverProblem *problem = epoch->problem;
    const double *duals = epoch->now + epoch->centers + epoch->rows;
    for (size_t c = begin; c < end; c++)
        epoch->next[c] = epoch->now[c] +
                         epoch->strides[c] * (sum_over_list(&problem->coverage->rows_of, c, duals) -
                                              (problem->fees ? problem->fees[c] : 0));
}

static void step_duals(void *context, size_t begin, size_t end)
{
    const Epoch *epoch = context;
    for (size_t row = begin; row < end; row++) {
        const size_t at = epoch->centers + epoch->rows + row;
        const double lack =
            1 - epoch->reflected[epoch->centers + row] -
            sum_over_list(&epoch->problem->coverage->centers_of, row, epoch->reflected);
        epoch->next[at] = MAX(epoch->now[at] + epoch->strides[at] * lack, 0);
        epoch->reflected[at] = 2 * epoch->next[at] - epoch->now[at];
    }
}

// Lowers the values by a price for each unit of their sizes (1 if NULL), so that clamped to [0, 1]
// they about fill the limit. The price is found by Newton's method, from the latest.
static double project(double *values, const double *strides, const double *sizes, size_t count,
                      double limit, double price)
{
    double low = 0, high = INFINITY;
    for (size_t round = 0; round < MOST_NEWTON_STEPS; round++) {
        double excess = -limit, slope = 0, clearing = 0;
        for (size_t i = 0; i < count; i++) {
            const double size = sizes ? sizes[i] : 1, rate = size * strides[i],
                         value = values[i] - price * rate;
            excess += size * CLAMP(value, 0, 1);
            slope += value > 0 && value < 1 ? size * rate : 0;
            clearing =
                isinf(high) && value > 0 && rate > 0 ? MAX(clearing, values[i] / rate) : clearing;
        }
        if (fabs(excess) <= 1e-9 * limit || (price == 0 && excess < 0))
            break;
        low = excess > 0 ? price : low;
        high = excess < 0 ? price : isinf(high) ? clearing : high;
        const double guess = slope > 0 ? MAX(price + excess / slope, 0) : -1;
        price = guess >= low && guess <= high ? guess : (low + high) / 2;
    }
    for (size_t i = 0; i < count; i++)
        values[i] -= price * (sizes ? sizes[i] : 1) * strides[i];
    return price;
}

static void take_step(Epoch *epoch, double *price, size_t threads)
{
    const CoverProblem *problem = epoch->problem;
    const size_t centers = epoch->centers, rows = epoch->rows;
    parallel_for(centers, LISTS_PER_JOB, threads, step_centers, epoch);
    for (size_t row = 0, at = centers; row < rows; row++, at++)
        epoch->next[at] = epoch->now[at] +
                          epoch->strides[at] *
                              (epoch->now[at + rows] - (problem->fees ? 0 : problem->demands[row]));
    if (!problem->fees)
        *price = project(epoch->next, epoch->strides, NULL, centers, (double)problem->most_centers,
                         *price);
    else if (problem->spare > 0)
        *price = project(epoch->next + centers, epoch->strides + centers, problem->demands, rows,
                         problem->spare, *price);
    for (size_t at = 0; at < centers + rows; at++) {
        epoch->next[at] = CLAMP(epoch->next[at], 0, 1);
        epoch->reflected[at] = 2 * epoch->next[at] - epoch->now[at];
    }
    parallel_for(rows, LISTS_PER_JOB, threads, step_duals, epoch);
}

// What has a stride of 0 stays 0: the dual of a row with no demand, and a row that must be covered.
static double *new_strides(const CoverProblem *problem, double balance)
{
    const Coverage *coverage = problem->coverage;
    const size_t rows = coverage->centers_of.count, centers = coverage->rows_of.count;
    double *strides = NEW(double, centers + 2 * rows);
    for (size_t c = 0; c < centers; c++)
        strides[c] = balance / (double)MAX(length_of_list(&coverage->rows_of, c), 1);
    for (size_t row = 0; row < rows; row++) {
        if (problem->demands[row] == 0)
            continue;
        strides[centers + row] =
            !problem->fees || problem->demands[row] <= problem->spare ? balance : 0;
        strides[centers + rows + row] =
            1 / (balance * (double)(length_of_list(&coverage->centers_of, row) + 1));
    }
    return strides;
}

// The balance moves toward that at which both sides would have come equally far.
static double rebalance(const Epoch *epoch, const double *anchor)
{
    double moved[2] = {0};
    for (size_t at = 0; at < epoch->centers + 2 * epoch->rows; at++)
        if (epoch->strides[at] > 0)
            moved[at >= epoch->centers + epoch->rows] += (epoch->next[at] - anchor[at]) *
                                                         (epoch->next[at] - anchor[at]) /
                                                         epoch->strides[at];
    return moved[0] > 0 && moved[1] > 0
               ? CLAMP(sqrt(sqrt(moved[0] / moved[1])), 1 / MOST_REBALANCE, MOST_REBALANCE)
               : 1;
}

void run_epoch(PrimalDual *method, const CoverProblem *problem, size_t steps, const Budget *budget)
{
    const Coverage *coverage = problem->coverage;
    const size_t rows = coverage->centers_of.count, centers = coverage->rows_of.count,
                 count = centers + 2 * rows;
    double *anchor = method->opened;
    Epoch epoch = {problem,
                   centers,
                   rows,
                   new_strides(problem, method->balance),
                   CLONE(anchor, count),
                   CLONE(anchor, count),
                   NEW(double, count)};
    for (size_t step = 0; step < steps && !budget_is_spent(budget); step++) {
        take_step(&epoch, &method->price,
                  pair_count(coverage) >= LEAST_THREADED_PAIRS ? budget->threads : 1);
        const double pull = 1 / (double)(step + 2);
        for (size_t at = 0; at < count; at++)
            epoch.now[at] = epoch.reflected[at] + pull * (anchor[at] - epoch.reflected[at]);
    }
    method->balance *= rebalance(&epoch, anchor);
    COPY(anchor, epoch.next, count);
    FREE_ALL(epoch.strides, epoch.now, epoch.next, epoch.reflected);
}
