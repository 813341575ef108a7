#include "solve.h"

#include "base/memory.h"

#include "models/cluster/median/program.h"
#include "models/cluster/median/solve.h"
#include "models/cluster/search/construct.h"
#include "models/cluster/value.h"
#include "report.h"

#include <math.h>

static bool is_too_small(const Request *request, const Task *task, const Problem *problem,
                         Buffer *reason)
{
    const bool by_sites = request->input.has_site_capacities;
    const Bins bins = {problem->rows, by_sites ? problem->sites.count : problem->k,
                       problem->demands,
                       by_sites ? problem->sites.capacities : problem->capacities};
    double *capacities = NEW(double, bins.groups);
    for (size_t b = 0; b < bins.groups; b++)
        capacities[b] = plain_capacity(request, b, by_sites ? b : NONE);
    const bool is_so = lacks_room(&request->input.demands, task->rows, &bins, capacities,
                                  MIN(problem->k, center_count(problem)), reason);
    free(capacities);
    return is_so;
}

static Plan resume(const Request *request, const Task *task, const Problem *problem,
                   Outcome *outcome)
{
    size_t *sites = request->start_names_sites
                        ? look_up_start(task, &request->input.site_ids, &outcome->warning)
                        : NULL;
    double objective = NAN;
    const Plan plan = plan_from_start(problem, task->start, sites, &task->budget, &objective);
    outcome->start_objective = objective >= problem->far ? NAN : objective;
    free(sites);
    return plan;
}

// A weighted row with no demand costs nothing anywhere, and so the search leaves it anywhere.
static void send_idle_rows_home(const Problem *problem, Plan *plan)
{
    bool has_idle = false;
    for (size_t row = 0; row < problem->rows; row++)
        has_idle |= problem->weights[row] == 0;
    if (!has_idle || problem->objective != MEDIAN)
        return;
    double *distances = NEW(double, problem->rows), *least = NEW(double, problem->rows);
    for (size_t row = 0; row < problem->rows; row++)
        least[row] = problem->weights[row] == 0 &&
                             (problem->sites.count || plan->centers[plan->group_of[row]] != row)
                         ? INFINITY
                         : -1;
    for (size_t g = 0; g < problem->k; g++) {
        if (plan->centers[g] == NONE)
            continue;
        distances_to_center(problem, plan->centers[g], distances);
        for (size_t row = 0; row < problem->rows; row++) {
            plan->group_of[row] = distances[row] < least[row] ? g : plan->group_of[row];
            least[row] = MIN(least[row], distances[row]);
        }
    }
    value_plan(problem, plan, NULL);
    free(distances);
    free(least);
}

static Status find_plan(const Request *request, const Task *task, const Problem *problem,
                        Plan *plan, Outcome *outcome)
{
    Rng rng = rng_seeded(task->budget.seed);
    if (is_too_small(request, task, problem, &outcome->reason))
        return INFEASIBLE;
    Plan start = task->start ? resume(request, task, problem, outcome) : (Plan){0};
    const Packing packing = open_plan(problem, &rng, &task->budget, plan);
    keep_better(plan, &start);
    if (!plan->group_of)
        return explain_packing(packing, &task->budget, &outcome->reason);
    const double bound = search_model(problem, &rng, &task->budget, plan);
    send_idle_rows_home(problem, plan);
    if (plan->objective >= problem->far) {
        const bool is_proven = bound > problem->far / 2;
        buffer_printf(&outcome->reason, "%s avoids all distances of inf",
                      is_proven ? "none" : "none was found that");
        return is_proven ? INFEASIBLE : UNKNOWN;
    }
    outcome->bound = bound > plan->objective ? plan->objective : bound;
    return gap_is_closed(plan->objective, bound) ? OPTIMAL : FEASIBLE;
}

void solve_capclust(const void *context, const Task *task, Outcome *outcome)
{
    const Request *request = context;
    Problem problem = pose_capclust(request, task);
    Plan plan = {0};
    outcome->status = find_plan(request, task, &problem, &plan, outcome);
    if (has_plan(outcome))
        report_capclust(request, task, &problem, &plan, outcome);
    plan_free(&plan);
    problem_free(&problem);
}

bool formulate_capclust(const void *context, const Task *task, Model *model, Buffer *reason)
{
    Problem problem = pose_capclust(context, task);
    const bool is_possible = !is_too_small(context, task, &problem, reason);
    if (is_possible)
        write_cluster_program(&problem, model);
    problem_free(&problem);
    return is_possible;
}
