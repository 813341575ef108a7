#include "solve.h"

#include "bands.h"
#include "memory.h"
#include "message.h"
#include "report.h"
#include "sort.h"

#include <math.h>

static const double FAR_ABOVE = 1.25;

// A task's rows in order of price.
typedef struct {
    size_t *order;
    double *prices, *weights;
} Sorted;

static Sorted sort_rows(const Request *request, const Task *task)
{
    const Sorted sorted = {NEW(size_t, task->count), NEW(double, task->count),
                           NEW(double, task->count)};
    Ranked *ranked = NEW(Ranked, task->count);
    for (size_t row = 0; row < task->count; row++)
        ranked[row] = (Ranked){request->prices[task->rows[row]], row};
    sort_ranked(ranked, task->count);
    for (size_t r = 0; r < task->count; r++) {
        sorted.order[r] = ranked[r].index;
        sorted.prices[r] = ranked[r].key;
        sorted.weights[r] = request->weights[task->rows[ranked[r].index]];
    }
    free(ranked);
    return sorted;
}

static double revenue_today(const Problem *problem)
{
    long double revenue = 0;
    for (size_t row = 0; row < problem->rows; row++)
        revenue += (long double)problem->prices[row] * problem->weights[row];
    return (double)revenue;
}

// A row with no group joins that of the next cheaper row, or at the start the next dearer one.
static size_t *take_start(const Problem *problem, const Task *task, const size_t *order,
                          size_t *count, double *objective)
{
    size_t *groups = NEW(size_t, problem->rows), latest = 0;
    for (size_t r = problem->rows; r-- > 0;)
        latest = task->start[order[r]] == NONE ? latest : task->start[order[r]];
    for (size_t r = 0; r < problem->rows; r++)
        groups[r] = latest = task->start[order[r]] == NONE ? latest : task->start[order[r]];
    *count = problem->rows;
    Band *bands = bands_of(problem->prices, problem->weights, problem->rows, groups, count);
    const double offset = least_offset(problem->rules, bands, *count);
    *objective = isinf(offset) ? NAN : offset;
    free(bands);
    return groups;
}

static void explain_failure(const Request *request, const Problem *problem, const Line *line,
                            Buffer *reason)
{
    const Rules *rules = problem->rules;
    const double weight = (double)line->before[line->places];
    const double dearest = grid_floor(&rules->grid, line->prices[line->places - 1]);
    Scratch texts[2];
    const char *target = number_string(rules->target, texts);
    if (rules->is_bounded && dearest < line->prices[0]) {
        buffer_printf(
            reason,
            "--bounded needs an allowed price between the old ones, and the steps have none");
    } else if (!meets_target(rules,
                             weight > 0 && !rules->is_bounded ? INFINITY : weight * dearest)) {
        buffer_printf(reason, "the target is %s, but the most revenue that %s is %s", target,
                      weight > 0 ? "--bounded allows" : "zero weights bring",
                      number_string(weight * dearest, texts + 1));
    } else {
        Program program = program_new(line, rules);
        Cuts cuts = {0};
        program_set_offset(&program, with_binary_slack(line, rules, request->max_offset));
        const double most = best_with_fee(&program, 0, &cuts);
        if (isinf(most))
            buffer_printf(reason, "some row has no allowed price within --max-offset");
        else
            buffer_printf(reason,
                          "the target is %s, but the most revenue within --max-offset is %s",
                          target, number_string(most, texts + 1));
        program_free(&program);
        free(cuts.ends);
    }
}

// With --max-offset, this also settles k. The bound is then for that k.
static Banding find_runs(const Request *request, Problem *problem, const Line *line,
                         const Budget *budget)
{
    if (isnan(request->max_offset))
        return best_bands(line, problem->rules, problem->k, budget);
    Banding fewest = fewest_bands(line, problem->rules, request->max_offset, budget);
    if (isinf(fewest.offset))
        return fewest;
    problem->k = fewest.cuts.count;
    const Banding best = best_bands(line, problem->rules, problem->k, budget);
    fewest.bound = best.bound;
    free(best.offset <= fewest.offset ? fewest.cuts.ends : best.cuts.ends);
    return best.offset <= fewest.offset ? best : fewest;
}

static bool are_runs(const Problem *problem, size_t *groups)
{
    size_t *in_order = NEW(size_t, problem->rows), changes = 0, last = 0;
    bool keeps_ties = true;
    for (size_t r = 1; r < problem->rows; r++) {
        const bool is_cut = groups[r] != groups[r - 1];
        keeps_ties = keeps_ties && !(is_cut && problem->prices[r] == problem->prices[r - 1]);
        in_order[r] = changes += is_cut;
        last = MAX(last, groups[r]);
    }
    const bool is_runs = keeps_ties && changes == MAX(last, groups[0]);
    if (is_runs)
        COPY(groups, in_order, problem->rows);
    free(in_order);
    return is_runs;
}

// Returns the revenue, or NaN if there is no plan.
static double solve_sorted(const Request *request, Problem *problem, const size_t *order,
                           const Task *task, Outcome *outcome)
{
    const bool may_overlap = request->may_overlap && problem->rules->is_bounded;
    size_t start_count = 0;
    size_t *start = task->start
                        ? take_start(problem, task, order, &start_count, &outcome->start_objective)
                        : NULL;
    Line line = line_of(problem->prices, problem->weights, problem->rows);
    const Banding runs = find_runs(request, problem, &line, &task->budget);
    double revenue = NAN;
    if (isinf(runs.offset)) {
        outcome->status = interruption() && !isnan(request->max_offset) ? UNKNOWN : INFEASIBLE;
        explain_failure(request, problem, &line, &outcome->reason);
    } else {
        Grouping best = {groups_of(&line, &runs.cuts, problem->prices), runs.offset, runs.bound};
        if (start && start_count <= problem->k && (may_overlap || are_runs(problem, start)))
            offer_grouping(problem, start, &best);
        if (may_overlap)
            search_overlaps(problem, &line, &best, &task->budget);
        outcome->k = task->k ? task->k : problem->k;
        revenue = report_plan(problem, order, may_overlap, &best, outcome);
        free(best.groups);
    }
    free(runs.cuts.ends);
    line_free(&line);
    free(start);
    return revenue;
}

void solve_task(const void *context, const Task *task, Outcome *outcome)
{
    const Request *request = context;
    const Sorted sorted = sort_rows(request, task);
    Rules rules = request->rules;
    Problem problem = {&rules, sorted.prices, sorted.weights, task->count,
                       MIN(task->k, task->count)};
    const double today = revenue_today(&problem);
    rules.target = isnan(request->revenue) ? request->alpha * today : request->revenue;
    const double revenue = solve_sorted(request, &problem, sorted.order, task, outcome);
    put_numbers(&outcome->summary, (double[]){revenue, rules.target}, 2);
    end_row(&outcome->summary);
    if (!rules.is_relative && rules.target > 0 && revenue > FAR_ABOVE * MAX(rules.target, today))
        buffer_printf(&outcome->warning,
                      "revenue is %.3g times the target, because cheap rows that sell much share a "
                      "wide band; --relative keeps them closer",
                      revenue / rules.target);
    free(sorted.order);
    free(sorted.prices);
    free(sorted.weights);
}
