#include "solve.h"

#include "models/cluster/net/program.h"
#include "models/cluster/net/solve.h"
#include "models/cluster/search/construct.h"
#include "report.h"

static bool is_too_small(const Request *request, const size_t *rows, const Problem *problem,
                         Buffer *reason)
{
    double *capacities = plain_capacities(request, problem->k);
    const bool is_so =
        lacks_room(&request->demands, rows,
                   &(Bins){problem->rows, problem->k, problem->demands, problem->capacities},
                   capacities, MIN(problem->k, problem->rows), reason);
    free(capacities);
    return is_so;
}

// A customer with no demand costs nothing anywhere, and so stays out of the search; but some
// facility must open. Returns places among the task's rows.
static size_t *rows_with_demand(const Request *request, const Task *task, size_t *count)
{
    size_t *places = NEW(size_t, task->count);
    *count = 0;
    for (size_t place = 0; place < task->count; place++)
        if (demand_of(&request->demands, task->rows[place]) > 0)
            places[(*count)++] = place;
    *count = MAX(*count, 1);
    return places;
}

// If all groups are named after facilities, they are those.
static Plan resume(const Request *request, const Task *task, const size_t *places,
                   const Problem *problem, Outcome *outcome)
{
    size_t *given = NEW(size_t, problem->rows);
    size_t *facilities = request->start_may_name_facilities
                             ? look_up_start(task, &request->facility_ids, &outcome->warning)
                             : NULL;
    for (size_t row = 0; row < problem->rows; row++) {
        const size_t group = task->start[places[row]];
        given[row] = facilities && group != NONE ? facilities[group] : group;
    }
    const Plan plan =
        plan_from_start(problem, given, NULL, &task->budget, &outcome->start_objective);
    free(given);
    free(facilities);
    return plan;
}

static Status find_plan(const Request *request, const Task *task, const size_t *places,
                        const Problem *problem, Plan *plan, Outcome *outcome)
{
    Rng rng = rng_seeded(task->budget.seed);
    Plan start = task->start ? resume(request, task, places, problem, outcome) : (Plan){0};
    const Packing packing = open_plan(problem, &rng, &task->budget, plan);
    keep_better(plan, &start);
    if (!plan->group_of)
        return explain_packing(packing, &task->budget, &outcome->reason);
    const double bound = solve_net(problem, &rng, &task->budget, plan);
    outcome->bound = fmin(bound, plan->objective);
    return gap_is_closed(plan->objective, bound) ? OPTIMAL : FEASIBLE;
}

void solve_netfac(const void *context, const Task *task, Outcome *outcome)
{
    const Request *request = context;
    size_t count = 0, *places = rows_with_demand(request, task, &count), *rows = NEW(size_t, count);
    for (size_t row = 0; row < count; row++)
        rows[row] = task->rows[places[row]];
    Problem problem = pose_netfac(request, rows, count, task->k);
    Plan plan = {0};
    outcome->status = is_too_small(request, rows, &problem, &outcome->reason)
                          ? INFEASIBLE
                          : find_plan(request, task, places, &problem, &plan, outcome);
    if (has_plan(outcome))
        report_netfac(request, task, places, &problem, &plan, outcome);
    plan_free(&plan);
    problem_free(&problem);
    free(places);
    free(rows);
}

bool formulate_netfac(const void *context, const Task *task, Model *model, Buffer *reason)
{
    Problem problem = pose_netfac(context, task->rows, task->count, task->k);
    const bool is_possible = !is_too_small(context, task->rows, &problem, reason);
    if (is_possible)
        write_net_program(&problem, model);
    problem_free(&problem);
    return is_possible;
}
