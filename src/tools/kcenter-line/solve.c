#include "solve.h"

#include "base/memory.h"
#include "base/message.h"
#include "base/sort.h"
#include "models/bands/runs.h"
#include "models/bands/solve.h"
#include "report.h"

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
    const double weight = (double)(0 - line->marks[0]);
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
            buffer_printf(reason,
                          "within --max-offset, no runs of prices give every row an allowed price");
        else
            buffer_printf(
                reason,
                "the target is %s, but within --max-offset, runs of prices bring at most %s",
                target, number_string(most, texts + 1));
        program_free(&program);
        free(cuts.ends);
    }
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
    Line line = line_of(problem->prices, problem->weights, problem->rows);
    Setting setting = {&line, &task->budget, request->may_overlap && problem->rules->is_bounded,
                       NULL, 0};
    size_t *start = task->start ? take_start(problem, task, order, &setting.start_count,
                                             &outcome->start_objective)
                                : NULL;
    if (start && (setting.may_overlap || are_runs(problem, start)))
        setting.start = start;
    bool is_fewest = true;
    Grouping best = task->k ? best_grouping(problem, &setting)
                            : fewest_groups(problem, &setting, request->max_offset, &is_fewest);
    double revenue = NAN;
    if (best.groups) {
        outcome->k = task->k ? task->k : problem->k;
        revenue = report_kcenter_line(problem, order, setting.may_overlap, &best, outcome);
        outcome->status = is_fewest ? outcome->status : FEASIBLE;
    } else {
        outcome->status = is_fewest ? INFEASIBLE : UNKNOWN;
        explain_failure(request, problem, &line, &outcome->reason);
    }
    free(best.groups);
    line_free(&line);
    free(start);
    return revenue;
}

void solve_kcenter_line(const void *context, const Task *task, Outcome *outcome)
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
    FREE_ALL(sorted.order, sorted.prices, sorted.weights);
}
