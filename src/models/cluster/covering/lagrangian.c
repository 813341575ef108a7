#include "lagrangian.h"

#include "base/memory.h"
#include "base/sort.h"
#include "methods/volume.h"

#include <math.h>

enum { LEAST_PATIENCE = 3, MOST_PATIENCE = 20, STEPS_PER_PATIENCE = 50 };

// Of the duals' sum, what rounding may add to a bound.
static const double ROUNDING = 1e-11;

typedef struct {
    const CoverProblem *problem;
    Ranked *centers, *rows;
    double *excesses;
} Relaxation;

// A fractional knapsack: the rows that stay uncovered are those with the greatest duals for their
// demand.
static double choose_rows(const Relaxation *relaxation, const double *duals, double *subgradient)
{
    const CoverProblem *problem = relaxation->problem;
    double value = 0, spare = problem->spare;
    size_t count = 0;
    for (size_t row = 0; row < problem->coverage->centers_of.count; row++) {
        const double demand = problem->demands[row];
        const bool is_covered = problem->fees ? demand > 0 : -duals[row] < demand;
        subgradient[row] = -(double)is_covered;
        value += is_covered ? -duals[row] : demand;
        if (problem->fees && is_covered && spare >= demand)
            relaxation->rows[count++] = (Ranked){duals[row] / demand, row};
    }
    sort_ranked(relaxation->rows, count);
    for (const Ranked *row = relaxation->rows; row < relaxation->rows + count && spare > 0; row++) {
        const double share = fmin(spare / problem->demands[row->index], 1);
        subgradient[row->index] += share;
        value += share * duals[row->index];
        spare -= problem->demands[row->index];
    }
    return value;
}

static double solve_relaxation(const Relaxation *relaxation, const double *duals,
                               double *subgradient)
{
    const CoverProblem *problem = relaxation->problem;
    const Lists *rows_of = &problem->coverage->rows_of;
    double bound = choose_rows(relaxation, duals, subgradient), size = bound;
    size_t count = 0;
    for (size_t c = 0; c < rows_of->count; c++) {
        const uint32_t *row = list_of(rows_of, c), *end = list_of(rows_of, c + 1);
        double sums[2] = {problem->fees ? problem->fees[c] : 0, 0};
        for (; row + 1 < end; row += 2) {
            sums[0] += duals[row[0]];
            sums[1] += duals[row[1]];
        }
        relaxation->excesses[c] = sums[0] + sums[1] + (row < end ? duals[*row] : 0);
        if (relaxation->excesses[c] < 0)
            relaxation->centers[count++] = (Ranked){relaxation->excesses[c], c};
    }
    const bool is_full = !problem->fees && count >= problem->most_centers;
    double last = is_full ? -INFINITY : 0;
    if (is_full)
        select_least(relaxation->centers, count, problem->most_centers);
    for (size_t c = 0; c < (is_full ? problem->most_centers : count); c++) {
        const Ranked center = relaxation->centers[c];
        bound += center.key;
        size -= center.key;
        last = MAX(last, center.key);
        for (const uint32_t *row = list_of(rows_of, center.index);
             row < list_of(rows_of, center.index + 1); row++)
            subgradient[*row]++;
    }
    for (size_t c = 0; c < rows_of->count; c++)
        relaxation->excesses[c] = MAX(relaxation->excesses[c] - last, 0);
    return bound - ROUNDING * size;
}

// For the least fees, each row gets the least share of a fee that any of its centres has for it.
static double *first_duals(const CoverProblem *problem)
{
    const Coverage *coverage = problem->coverage;
    double *duals = NEW(double, coverage->centers_of.count);
    for (size_t row = 0; row < coverage->centers_of.count; row++) {
        double least = problem->fees ? INFINITY : problem->demands[row] / 2;
        for (const uint32_t *c = list_of(&coverage->centers_of, row);
             problem->fees && c < list_of(&coverage->centers_of, row + 1); c++)
            least = MIN(least, problem->fees[*c] / (double)length_of_list(&coverage->rows_of, *c));
        duals[row] = isinf(least) || problem->demands[row] == 0 ? 0 : -least;
    }
    return duals;
}

void raise_cover_bound(const CoverProblem *problem, CoverDuals *duals, double aim, double enough,
                       double work, const Budget *budget)
{
    const size_t rows = problem->coverage->centers_of.count,
                 centers = problem->coverage->rows_of.count;
    if (!duals->duals)
        *duals = (CoverDuals){first_duals(problem), NEW(double, centers), 0};
    const Relaxation relaxation = {problem, NEW(Ranked, centers), NEW(Ranked, rows),
                                   duals->excesses};
    double *scales = NEW(double, rows), total = 0;
    float *ceilings = NEW(float, rows);
    for (size_t row = 0; row < rows; row++)
        total += problem->demands[row];
    for (size_t row = 0; row < rows; row++)
        scales[row] = problem->fees ? problem->demands[row] > 0
                                    : problem->demands[row] * (double)rows / total;
    const size_t steps = (size_t)fmin(
        work / (0.6 * (double)pair_count(problem->coverage) + 10 * (double)(rows + centers)), 1e9);
    Volume volume = new_volume(rows, scales);
    volume.ceilings = ceilings;
    begin_volume(&volume, duals->duals,
                 solve_relaxation(&relaxation, duals->duals, volume.subgradient),
                 CLAMP(steps / STEPS_PER_PATIENCE, LEAST_PATIENCE, MOST_PATIENCE));
    for (size_t step = 0; step < steps && volume.bound <= enough && !budget_is_spent(budget) &&
                          propose_duals(&volume, aim);
         step++)
        judge_duals(&volume, solve_relaxation(&relaxation, volume.trial, volume.subgradient));
    duals->bound = solve_relaxation(&relaxation, duals->duals, volume.subgradient);
    volume_free(&volume);
    FREE_ALL(relaxation.centers, relaxation.rows, scales, ceilings);
}

void cover_duals_free(const CoverDuals *duals)
{
    FREE_ALL(duals->duals, duals->excesses);
}
