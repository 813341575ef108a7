#include "problem.h"

#include "announce.h"
#include "base/memory.h"
#include "base/message.h"
#include "base/pipeline.h"
#include "driver/rules/judgement.h"

enum { PARTS_PER_THREAD = 8 };

static bool wants_plan(const SolverOptions *options)
{
    return options->files[PLAN] || options->printed <= PLAN + 1;
}

// What a task borrows.
typedef struct {
    StartGroups start;
    Rules rules;
} Setting;

// In a plan that is its own start, names are always matched, and nothing has moved.
static void set_task(const Run *run, const Starts *starts, bool is_own_start, Setting *setting,
                     Task *task)
{
    const Solver *solver = run->results->solver;
    setting->start = start_groups(starts, task->rows, task->count, task->k, solver->listed);
    Homes homes = setting->start.homes;
    if (starts->are_names_ids && !is_own_start)
        homes.naming = solver->site_ids ? SITE_NAMES : SLOT_NAMES;
    else if (setting->start.are_numbered && solver->listed && !is_own_start)
        homes.naming = SLOT_NAMES;
    setting->rules = rules_for_rows(run->results->rules, task->rows, task->count, task->k, homes);
    task->rules = &setting->rules;
}

static void setting_free(Setting *setting)
{
    start_groups_free(&setting->start);
    rules_free(&setting->rules);
}

static void judge_given(const Run *run, Task task, const GivenPlan *given, Outcome *outcome)
{
    const Solver *solver = run->results->solver;
    const bool is_own_start = run->origins.k_count == 0;
    Setting setting;
    set_task(run,
             !run->results->has_names ? &(Starts){0}
             : is_own_start           ? &run->starts
                                      : &run->origins,
             is_own_start, &setting, &task);
    // With no -k, the rules are for as many groups as there are.
    setting.rules.k = task.k ? task.k : given->groups;
    task.start = NULL;
    task.budget = (Budget){
        .deadline = INFINITY, .effort = 1, .seed = DEFAULT_SEED, .threads = run->options->threads};
    outcome->row_numbers = given->numbers ? regroup(given, given->numbers) : NULL;
    solver->evaluate(solver->context, &task, given, outcome);
    if (has_plan(outcome))
        judge_by_rules(run->results->rules, &setting.rules, false, outcome);
    setting_free(&setting);
}

void evaluate_problem(const Run *run, Task task, Outcome *outcome)
{
    const double started_at = clock_seconds();
    const GivenPlan given = given_plan(&run->starts, run->results->table, task.rows, task.count,
                                       task.k, run->options->details, &outcome->warning);
    judge_given(run, task, &given, outcome);
    if (!has_plan(outcome))
        conclude(outcome);
    else
        outcome->status = outcome->violations.count > 0 ? INVALID : FEASIBLE;
    outcome->start_objective = outcome->objective;
    outcome->seconds = clock_seconds() - started_at;
    if (has_plan(outcome))
        list_violations(run->results->table, &task, &given, outcome, &outcome->broken_rules);
    announce(run->results, &task, &given, outcome);
    finish_outcome(outcome, task.count, wants_plan(run->options));
    given_plan_free(&given);
}

// Those that stay, whatever groups the rows with none are given.
static void keep_lasting_violations(Violations *violations, bool has_too_many)
{
    size_t kept = 0;
    for (size_t v = 0; v < violations->count; v++)
        if (text_is_among(text_of(violations->items[v].rule), has_too_many
                                                                  ? "capacity,high limit,apart,k"
                                                                  : "capacity,high limit,apart"))
            violations->items[kept++] = violations->items[v];
    violations->count = kept;
}

static void warn_of_invalid_start(const Run *run, const Task *task, const char *fault)
{
    Buffer name = {0};
    if (run->results->invalid_starts++ == 0)
        warn("%sthe start is invalid: %s", name_problem(run->results, task, &name), fault);
    buffer_free(&name);
}

// Warns if the start breaks a rule, and under rules gives its objective. Costs within groups say
// nothing of a plan with another number of them.
static void check_start(const Run *run, const Task *task, Outcome *outcome)
{
    const RuleOptions *rules = &run->options->rules;
    Outcome judged = blank_outcome(DEFAULT_DIGITS);
    GivenPlan given = given_plan(&run->starts, run->results->table, task->rows, task->count,
                                 task->k, (PlanDetails){0}, &judged.warning);
    given.is_start = true;
    const bool has_too_many = task->k && given.groups > task->k;
    bool has_gaps = false;
    for (size_t row = 0; row < task->count; row++)
        has_gaps |= given.group_of[row] == NONE && !rules->penalty && !rules->sizes.leaves_out &&
                    !run->results->solver->out_reason;
    if (rules->is_offered && given.groups > 0)
        judge_given(run, *task, &given, &judged);
    if (has_gaps)
        keep_lasting_violations(&judged.violations, has_too_many);
    if (has_too_many && judged.violations.count == 0)
        plan_breaks(&judged.violations, "k", "it has %zu groups, but k is %zu", given.groups,
                    task->k);
    list_violations(run->results->table, task, &given, &judged, &outcome->broken_rules);
    Buffer fault = {0};
    if (judged.violations.count > 0)
        describe_violation(run->results->table, task, &given, &judged, judged.violations.items,
                           &fault);
    // A sweep cannot suit one start at every k.
    if (fault.length > 0 && (!run->results->is_sweep || given.groups == task->k))
        warn_of_invalid_start(run, task, buffer_string(&fault));
    if (task->rules->binds)
        outcome->start_objective = has_gaps || !isfinite(judged.objective) ? NAN : judged.objective;
    if (rules->traits & OWN_SIZES && given.groups != task->k && !has_gaps)
        outcome->start_objective = NAN;
    buffer_free(&fault);
    outcome_free(&judged);
    given_plan_free(&given);
}

// What the nearest try breaks is the best clue to why there is no plan.
static void give_up_try(const Run *run, const Task *task, Outcome *outcome)
{
    const bool is_proven = outcome->proof.is_exhausted;
    buffer_printf(&outcome->reason, "%s all rules",
                  is_proven ? "none keeps" : "none was found that keeps");
    // The judge, who allows for rounding, may see no fault.
    if (outcome->violations.count > 0) {
        buffer_printf(&outcome->reason, "; in the nearest try, ");
        describe_violation(run->results->table, task, NULL, outcome, outcome->violations.items,
                           &outcome->reason);
    }
    if (outcome->violations.count > 1)
        buffer_printf(&outcome->reason, ", among %zu faults", outcome->violations.count);
    if (!is_proven)
        buffer_printf(&outcome->reason, "; loosen a rule%s", more_search(&task->budget));
    free(outcome->group);
    outcome->group = NULL;
    outcome->objective = NAN;
    outcome->warning.length = 0;
}

// One that is being solved.
typedef struct {
    Task task;
    Setting setting;
    Outcome *outcome;
} Problem;

// This touches nothing that problems share.
static void search(const Run *run, Problem *problem, bool is_alone)
{
    const SolverOptions *options = run->options;
    const Solver *solver = run->results->solver;
    const double started_at = clock_seconds();
    Task *task = &problem->task;
    set_task(run, &run->starts, false, &problem->setting, task);
    task->start = problem->setting.start.groups;
    task->start_names = problem->setting.start.names;
    task->budget = (Budget){.deadline = started_at + options->time_limit,
                            .effort = options->effort > 0 ? options->effort : 1,
                            .seed = options->seed,
                            .threads = is_alone ? options->threads : 1,
                            .progress = is_alone ? show_best : NULL,
                            .is_exact = options->is_exact};
    solver->solve(solver->context, task, problem->outcome);
    problem->outcome->seconds = clock_seconds() - started_at;
}

static void check_and_announce(const Run *run, Problem *problem)
{
    const double started_at = clock_seconds();
    const Task *task = &problem->task;
    Outcome *outcome = problem->outcome;
    if (has_plan(outcome))
        judge_by_rules(run->results->rules, &problem->setting.rules,
                       problem->setting.start.are_numbered, outcome);
    if (outcome->is_mere_try)
        give_up_try(run, task, outcome);
    conclude(outcome);
    if (run->starts.has_no_id_in_common)
        outcome->start_objective = NAN;
    else if (task->start)
        check_start(run, task, outcome);
    outcome->seconds += clock_seconds() - started_at;
    announce(run->results, task, NULL, outcome);
    finish_outcome(outcome, task->count, wants_plan(run->options));
    setting_free(&problem->setting);
}

void solve_problem(const Run *run, Task task, Outcome *outcome)
{
    Problem problem = {.task = task, .outcome = outcome};
    begin_progress();
    search(run, &problem, true);
    clear_progress();
    check_and_announce(run, &problem);
}

typedef struct {
    const Run *run;
    size_t k_index, next_part;
    Problem *problems;
} Batch;

static bool take_next_part(void *context, size_t slot)
{
    Batch *batch = context;
    const Results *results = batch->run->results;
    const size_t part = batch->next_part;
    if (part == results->parts.count)
        return false;
    batch->problems[slot] = (Problem){.task = task_of(results, batch->k_index, part),
                                      .outcome = outcome_of(results, batch->k_index, part)};
    batch->next_part++;
    return true;
}

static void search_part(void *context, size_t slot, size_t worker)
{
    (void)worker;
    const Batch *batch = context;
    search(batch->run, &batch->problems[slot], false);
}

static void finish_part(void *context, size_t slot)
{
    const Batch *batch = context;
    check_and_announce(batch->run, &batch->problems[slot]);
}

void solve_side_by_side(const Run *run, size_t k_index)
{
    const size_t window = PARTS_PER_THREAD * run->options->threads;
    Batch batch = {run, k_index, 0, NEW(Problem, window)};
    pipeline_run(&(Pipeline){&batch, window, take_next_part, search_part, finish_part},
                 run->options->threads);
    free(batch.problems);
}

bool formulate_problem(const Run *run, Task task, Model *model)
{
    const Solver *solver = run->results->solver;
    Outcome outcome = blank_outcome(DEFAULT_DIGITS);
    Setting setting;
    set_task(run, &run->starts, false, &setting, &task);
    const bool is_possible = solver->formulate(solver->context, &task, model, &outcome);
    if (!is_possible)
        complain("no plan: %s", explain_no_plan(run->results->table, &task, &outcome));
    outcome_free(&outcome);
    setting_free(&setting);
    return is_possible;
}
