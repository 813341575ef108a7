#include "lagrangian.h"

#include "base/memory.h"
#include "base/sort.h"

#include <math.h>

// An epoch has this share of the steps so far, but at least so many.
static const double EPOCH_SHARE = 0.4;
enum { LEAST_EPOCH = 16 };
// The bound has settled after so many epochs in a row that change it by less than this share.
enum { CALM_EPOCHS = 3 };
static const double CALM_CHANGE = 2e-6;
// An epoch's duals are also tried at these multiples, for as long as that pays.
static const double FACTORS[] = {1, 0.997, 0.99, 0.97, 0.93, 0.85, 0.7, 0.5};

// Of the duals' sum, what rounding may add to a bound.
static const double ROUNDING = 1e-11;

typedef struct {
    const CoverProblem *problem;
    size_t centers;
    const double *fees, *sums; // the second of the duals of each centre's rows
    Ranked *ranked;            // room for the rows, or the centres
} Relaxation;

// A fractional knapsack: the rows that stay uncovered are those with the greatest duals for their
// demand.
static double value_of_rows(const Relaxation *relaxation, const double *duals, double factor)
{
    const CoverProblem *problem = relaxation->problem;
    double value = 0, spare = problem->spare;
    size_t count = 0;
    for (size_t row = 0; row < problem->coverage->centers_of.count; row++) {
        const double demand = problem->demands[row], dual = factor * duals[row];
        value += !problem->fees ? MIN(dual, demand) : demand > 0 ? dual : 0;
        if (problem->fees && demand > 0 && dual > 0 && spare >= demand)
            relaxation->ranked[count++] = (Ranked){-dual / demand, row};
    }
    sort_ranked(relaxation->ranked, count);
    const double all = value;
    for (const Ranked *row = relaxation->ranked; row < relaxation->ranked + count && spare > 0;
         row++) {
        value -= fmin(spare / problem->demands[row->index], 1) * factor * duals[row->index];
        spare -= problem->demands[row->index];
    }
    return value - ROUNDING * all;
}

// L(factor * duals), of which the relaxation has the sums.
static double solve_relaxation(const Relaxation *relaxation, const double *duals, double factor,
                               double *excesses)
{
    const CoverProblem *problem = relaxation->problem;
    const size_t centers = relaxation->centers;
    double bound = value_of_rows(relaxation, duals, factor);
    size_t count = 0;
    for (size_t c = 0; c < centers; c++) {
        excesses[c] = (relaxation->fees ? relaxation->fees[c] : 0) - factor * relaxation->sums[c];
        if (excesses[c] < 0)
            relaxation->ranked[count++] = (Ranked){excesses[c], c};
    }
    const bool is_full = !problem->fees && count >= problem->most_centers;
    double last = is_full ? -INFINITY : 0;
    if (is_full)
        select_least(relaxation->ranked, count, problem->most_centers);
    for (size_t c = 0; c < (is_full ? problem->most_centers : count); c++) {
        bound += relaxation->ranked[c].key * (1 + ROUNDING);
        last = MAX(last, relaxation->ranked[c].key);
    }
    for (size_t c = 0; c < centers; c++)
        excesses[c] = MAX(excesses[c] - last, 0);
    return bound;
}

// Returns their bound. `best`, which may be NULL, takes them if they are better.
static double try_multiples(const CoverProblem *problem, const double *trial, const double *sums,
                            const double *fees, size_t centers, CoverDuals *best)
{
    const Coverage *coverage = problem->coverage;
    const Relaxation relaxation = {problem, centers, fees, sums,
                                   NEW(Ranked, MAX(centers, coverage->centers_of.count))};
    double *excesses = NEW(double, centers), reached = -INFINITY;
    for (const double *factor = FACTORS; factor < FACTORS + LENGTH(FACTORS); factor++) {
        const double bound = solve_relaxation(&relaxation, trial, *factor, excesses);
        if (!(bound > reached))
            break;
        reached = bound;
        if (!best || bound <= best->bound)
            continue;
        best->bound = bound;
        COPY(best->excesses, excesses, centers);
        for (size_t row = 0; row < coverage->centers_of.count; row++)
            best->duals[row] = *factor * trial[row];
    }
    FREE_ALL(excesses, relaxation.ranked);
    return reached;
}

static double try_duals(const CoverProblem *problem, const double *trial, CoverDuals *best)
{
    const Lists *rows_of = &problem->coverage->rows_of;
    double *sums = NEW(double, rows_of->count);
    for (size_t c = 0; c < rows_of->count; c++)
        sums[c] = sum_over_list(rows_of, c, trial);
    const double bound = try_multiples(problem, trial, sums, problem->fees, rows_of->count, best);
    free(sums);
    return bound;
}

double bound_among(const CoverProblem *problem, const double *duals, const double *sums,
                   const double *fees, size_t centers)
{
    return try_multiples(problem, duals, sums, fees, centers, NULL);
}

// No bound is over the fees of a fractional cover of all rows.
static double fractional_fees(const CoverProblem *problem, const double *opened)
{
    const Coverage *coverage = problem->coverage;
    double fees = 0, least = INFINITY;
    for (size_t c = 0; c < coverage->rows_of.count; c++)
        fees += problem->fees[c] * opened[c];
    for (size_t row = 0; row < coverage->centers_of.count; row++)
        least = fmin(least, sum_over_list(&coverage->centers_of, row, opened));
    return least > 0 ? fees / least : INFINITY;
}

void raise_cover_bound(const CoverProblem *problem, CoverDuals *duals, CoverAim aim, double work,
                       const Budget *budget)
{
    const size_t rows = problem->coverage->centers_of.count,
                 centers = problem->coverage->rows_of.count;
    if (!duals->duals) {
        *duals = (CoverDuals){NEW(double, rows), NEW(double, centers), 0, new_primal_dual(problem)};
        COPY(duals->duals, duals->method.duals, rows);
    }
    double *before = CLONE(duals->duals, rows);
    duals->bound = -INFINITY;
    double latest = try_duals(problem, before, duals);
    // With the demands for duals, the k best centres cover as if they did not overlap.
    if (!problem->fees)
        try_duals(problem, problem->demands, duals);
    const size_t steps = (size_t)fmin(work / primal_dual_work(problem->coverage), 1e9);
    for (size_t done = 0, calm = 0; done < steps && calm < CALM_EPOCHS &&
                                    duals->bound <= aim.enough && !budget_is_spent(budget);) {
        const size_t epoch =
            MAX(MIN((size_t)(EPOCH_SHARE * (double)done), steps - done), LEAST_EPOCH);
        run_epoch(&duals->method, problem, epoch, budget);
        done += epoch;
        const double bound = try_duals(problem, duals->method.duals, duals);
        calm = fabs(bound - latest) <= CALM_CHANGE * fabs(bound) ? calm + 1 : 0;
        latest = bound;
        if (aim.is_all_or_nothing && fractional_fees(problem, duals->method.opened) <= aim.enough)
            break;
    }
    free(before);
}

void cover_duals_free(const CoverDuals *duals)
{
    primal_dual_free(&duals->method);
    FREE_ALL(duals->duals, duals->excesses);
}
