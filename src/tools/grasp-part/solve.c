#include "solve.h"

#include "base/memory.h"
#include "base/message.h"
#include "models/partition/evaluate.h"
#include "models/partition/measure.h"
#include "models/partition/program.h"
#include "models/partition/proof/bound.h"
#include "models/partition/search/grasp.h"
#include "models/partition/search/repair.h"
#include "models/partition/search/search.h"
#include "models/partition/solve.h"

#include <math.h>

enum { DEFAULT_RESTARTS = 1000 };

bool pose_grasp_part(const Request *request, const Distances *distances, size_t k, Size *sizes,
                     Problem *problem, Buffer *reason)
{
    if (!settle_sizes(&request->rule, distances->count, k, sizes, reason))
        return false;
    *problem = (Problem){distances, distances->count, k, k + (sizes[k].most > 0),
                         sizes,     request->maximize};
    return true;
}

// Returns the user's grouping as a valid plan. Its objective is taken as it was given, or with
// empty cells once they are placed.
static Label *take_start(const Problem *problem, const Task *task, double *objective)
{
    Label *given = NEW(Label, task->count), *labels = adopt_grouping(problem, task->start);
    Rng rng = rng_seeded(task->budget.seed);
    complete_plan(problem, labels, &rng, &task->budget);
    bool has_gaps = false;
    for (size_t row = 0; row < task->count; row++) {
        given[row] = task->start[row] == NONE ? UNPLACED : (Label)task->start[row];
        has_gaps = has_gaps || (given[row] == UNPLACED && labels[row] < problem->k);
    }
    Report report = assess_plan(problem->distances, has_gaps ? labels : given,
                                has_gaps ? problem->k : task->count, task->budget.threads);
    *objective = report.objective;
    report_free(&report);
    free(given);
    return labels;
}

static Label *run_grasp(const Request *request, const Problem *problem, const Label *start,
                        const Budget *budget)
{
    const double by_default =
        budget_is_timed(budget) ? INFINITY : ceil(DEFAULT_RESTARTS * budget->effort);
    const size_t restarts = request->restarts ? request->restarts : (size_t)MIN(by_default, 1e15);
    const GraspResult result = grasp(problem, start, restarts, budget);
    inform("%zu of %zu restarts reached the best objective", result.hits, result.restarts);
    return result.labels;
}

// With one group of all rows, or with groups of one, all plans are the same.
static bool leaves_no_choice(const Problem *problem)
{
    return problem->slots == 1 || largest_size(problem) == 1;
}

static Label *any_plan(const Problem *problem, const Label *start)
{
    if (start)
        return CLONE(start, problem->rows);
    Label *labels = NEW(Label, problem->rows);
    for (size_t row = 0; row < problem->rows; row++)
        labels[row] = (Label)MIN(row, problem->slots - 1);
    return labels;
}

static void put_plan(const Problem *problem, const Label *labels, const Report *report,
                     double bound, Outcome *outcome)
{
    const double best = badness(problem, report->objective);
    outcome->status = gap_is_closed(best, bound) ? OPTIMAL : FEASIBLE;
    outcome->objective = report->objective;
    outcome->bound = isfinite(fmin(bound, best)) ? badness(problem, fmin(bound, best)) + 0.0 : NAN;
    outcome->group = NEW(size_t, problem->rows);
    outcome->group_count = problem->k;
    for (size_t row = 0; row < problem->rows; row++) {
        outcome->group[row] = labels[row] < problem->k ? labels[row] : NONE;
        put_number(&outcome->plan, report->row_costs[row]);
        end_row(&outcome->plan);
    }
    for (size_t g = 0; g < problem->k; g++) {
        put_number(&outcome->groups, report->group_costs[g]);
        put_number(&outcome->groups, report->diameters[g]);
        end_row(&outcome->groups);
    }
}

// Returns a bound on the badness.
static double find_plan(const Request *request, const Problem *problem, const Label *start,
                        const Budget *budget, Plan *plan)
{
    if (leaves_no_choice(problem)) {
        plan->labels = any_plan(problem, start);
        return INFINITY;
    }
    const bool is_grasp = request->method == GRASP_METHOD;
    const Budget brief = budget_share(budget, 0.15);
    Proof proof = {
        .problem = problem, .best = plan, .bound = cheapest_pairs_bound(problem, &brief)};
    const Budget first = is_grasp && !budget->is_exact ? *budget : first_turn(problem, budget);
    plan->labels =
        is_grasp ? run_grasp(request, problem, start, &first) : search(problem, start, &first);
    plan->objective = objective_of(problem, plan->labels, budget->threads);
    take_turns(&proof, !is_grasp, budget);
    return proof.bound;
}

static void explain_no_plan(const Problem *problem, bool is_proven, const Budget *budget,
                            Buffer *reason)
{
    if (problem->slots == 1)
        buffer_printf(reason, "one group must hold all rows, but some are infinitely far apart");
    else
        buffer_printf(reason,
                      "every plan%s puts rows that are infinitely far apart in one group; give "
                      "more groups or other sizes%s",
                      is_proven ? "" : " found", is_proven ? "" : more_search(budget));
}

static void solve_problem(const Request *request, const Problem *problem, const Task *task,
                          Outcome *outcome)
{
    Label *start = task->start ? take_start(problem, task, &outcome->start_objective) : NULL;
    Plan plan = {0};
    const double bound = find_plan(request, problem, start, &task->budget, &plan);
    if (!plan_is_valid(problem, plan.labels))
        require_no_fault("the plan breaks the sizes");
    Report report = assess_plan(problem->distances, plan.labels, problem->k, task->budget.threads);
    if (isfinite(report.objective)) {
        put_plan(problem, plan.labels, &report, bound, outcome);
    } else {
        outcome->status = bound == INFINITY ? INFEASIBLE : UNKNOWN;
        explain_no_plan(problem, bound == INFINITY, &task->budget, &outcome->reason);
    }
    report_free(&report);
    free(plan.labels);
    free(start);
}

void solve_grasp_part(const void *context, const Task *task, Outcome *outcome)
{
    const Request *request = context;
    Distances distances = distances_subset(&request->distances, task->rows, task->count);
    Size *sizes = NEW(Size, MIN(task->k, task->count) + 1);
    Problem problem;
    if (pose_grasp_part(request, &distances, task->k, sizes, &problem, &outcome->reason))
        solve_problem(request, &problem, task, outcome);
    else
        outcome->status = INFEASIBLE;
    outcome->keeps_numbers = request->rule.count > 1;
    put_names(&outcome->summary, request->maximize ? "max" : "min");
    end_row(&outcome->summary);
    free(sizes);
    distances_free(&distances);
}

bool formulate_grasp_part(const void *context, const Task *task, Model *model, Buffer *reason)
{
    const Request *request = context;
    Size *sizes = NEW(Size, MIN(task->k, task->count) + 1);
    Problem problem;
    const bool is_possible =
        pose_grasp_part(request, &request->distances, task->k, sizes, &problem, reason);
    if (is_possible)
        write_partition_program(&problem, model);
    free(sizes);
    return is_possible;
}
