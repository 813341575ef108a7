#include "solve.h"

#include "base/memory.h"
#include "base/message.h"
#include "driver/rules/ruled_task.h"
#include "models/partition/evaluate.h"
#include "models/partition/measure.h"
#include "models/partition/program.h"
#include "models/partition/ruled.h"
#include "models/partition/search/repair.h"
#include "models/partition/slots.h"
#include "models/partition/solve.h"

#include <math.h>

bool pose_grasp_part(const Request *request, const Distances *distances, size_t k, Size *sizes,
                     Instance *instance, Buffer *reason)
{
    if (!settle_sizes(&request->rule, distances->count, k, sizes, reason))
        return false;
    *instance = (Instance){distances, distances->count,
                           k,         k + (sizes[k].most > 0),
                           sizes,     .maximize = request->maximize};
    return true;
}

// Returns the user's grouping as a valid plan. Its objective is taken as it was given, or with
// empty cells once they are placed.
static Label *take_start(const Instance *instance, const Task *task, double *objective)
{
    Label *given = NEW(Label, task->count), *labels = adopt_grouping(instance, task->start);
    Rng rng = rng_seeded(task->budget.seed);
    complete_plan(instance, labels, &rng, &task->budget);
    bool has_gaps = false;
    for (size_t row = 0; row < task->count; row++) {
        given[row] = task->start[row] == NONE ? UNPLACED : (Label)task->start[row];
        has_gaps = has_gaps || (given[row] == UNPLACED && labels[row] < instance->k);
    }
    Report report = assess_plan(instance->distances, has_gaps ? labels : given,
                                has_gaps ? instance->k : task->count, task->budget.threads);
    *objective = report.objective;
    report_free(&report);
    free(given);
    return labels;
}

// The row with the most distances of inf, and the first at the other end of one.
static void blame_farthest_rows(const Distances *distances, Outcome *outcome)
{
    double *values = NEW(double, distances->count);
    size_t worst = 0, most = 0;
    for (size_t row = 0; row < distances->count; row++) {
        mean_distances_from(distances, row, distances, values);
        size_t count = 0;
        for (size_t other = 0; other < distances->count; other++)
            count += other != row && isinf(values[other]);
        worst = count > most ? row : worst;
        most = MAX(most, count);
    }
    mean_distances_from(distances, worst, distances, values);
    size_t other = 0;
    while (most > 0 && (other == worst || !isinf(values[other])))
        other++;
    if (most > 0) {
        buffer_printf(&outcome->reason, "; two such rows are");
        blame_row(outcome, worst);
        blame_row(outcome, other);
    }
    free(values);
}

static void explain_no_plan(const Instance *instance, const Budget *budget, Outcome *outcome)
{
    const bool is_proven = outcome->proof.is_exhausted;
    if (instance->slots == 1)
        buffer_printf(&outcome->reason,
                      "one group must hold all rows, but some are infinitely far apart");
    else
        buffer_printf(&outcome->reason,
                      "every plan%s puts rows that are infinitely far apart in one group; give "
                      "more groups or other sizes%s",
                      is_proven ? "" : " found", is_proven ? "" : more_search(budget));
    blame_farthest_rows(instance->distances, outcome);
}

// By the sizes as the user stated them, and not as the search narrowed them.
static void report_plan(const Request *request, const Distances *distances, size_t k,
                        const Label *labels, size_t groups, size_t threads, Outcome *outcome)
{
    const size_t rows = distances->count;
    Size *sizes = NEW(Size, k + 1);
    stated_sizes(&request->rule, rows, k, sizes);
    const Instance stated = {
        distances, rows, k, k + request->rule.leaves_out, sizes, .maximize = request->maximize};
    PartitionEvaluation evaluation = evaluate_partition(&stated, labels, groups, threads);
    outcome->objective = evaluation.objective;
    join_violations(&outcome->violations, &evaluation.violations);
    outcome->group = NEW(size_t, rows);
    outcome->group_count = groups;
    outcome->keeps_numbers = request->listed > 0;
    outcome->distances = CLONE(evaluation.farthest, rows);
    for (size_t row = 0; row < rows; row++) {
        outcome->group[row] = labels[row] < groups ? labels[row] : NONE;
        put_number(&outcome->plan, evaluation.row_costs[row]);
        end_row(&outcome->plan);
    }
    for (size_t g = 0; g < groups; g++) {
        put_number(&outcome->groups, evaluation.group_costs[g]);
        put_number(&outcome->groups, evaluation.diameters[g]);
        end_row(&outcome->groups);
    }
    partition_evaluation_free(&evaluation);
    free(sizes);
}

static void put_sense(const Request *request, Outcome *outcome)
{
    outcome->maximizes = request->maximize;
    put_names(&outcome->summary, request->maximize ? "max" : "min");
    end_row(&outcome->summary);
}

// Groups of one size may trade their places in the list.
static void keep_listed_names(const Instance *instance, const Task *task, Label *labels)
{
    size_t *kind_of = NEW(size_t, instance->k), *group_of = NEW(size_t, instance->rows);
    Dictionary kinds = {0};
    for (size_t g = 0; g < instance->k; g++)
        kind_of[g] =
            dictionary_add(&kinds, (Text){(const char *)&instance->sizes[g], sizeof(Size)});
    for (size_t row = 0; row < instance->rows; row++)
        group_of[row] = labels[row];
    size_t *places =
        places_that_keep_names(task, group_of, NULL, instance->rows, kind_of, instance->k);
    for (size_t row = 0; places && row < instance->rows; row++)
        labels[row] = labels[row] < instance->k ? (Label)places[labels[row]] : labels[row];
    dictionary_free(&kinds);
    FREE_ALL(kind_of, group_of, places);
}

static void solve_by_rules(const Request *request, const Instance *instance, const Task *task,
                           Outcome *outcome)
{
    const RuledModel model = ruled_partition_model(instance);
    const Seed start = seed_from_start(task, instance->k);
    RuledAnswer answer = solve_ruled_task(&model, task, &start, outcome);
    Label *labels = NEW(Label, instance->rows);
    for (size_t row = 0; answer.group_of && row < instance->rows; row++)
        labels[row] = (Label)MIN(answer.group_of[row], instance->k);
    if (answer.group_of)
        report_plan(request, instance->distances, instance->k, labels, instance->k,
                    task->budget.threads, outcome);
    ruled_answer_free(&answer);
    ruled_partition_model_free(&model);
    FREE_ALL(labels, start.group_of, start.centers);
}

static void solve_by_sizes(const Request *request, const Instance *given, const Task *task,
                           Outcome *outcome)
{
    // A plan must be no worse than its start, and that takes the truth.
    Instance posed = *given;
    posed.is_estimated = has_huge_groups(given) && !task->start && request->method != GRASP_METHOD;
    const Instance *instance = &posed;
    Label *start = task->start ? take_start(instance, task, &outcome->start_objective) : NULL;
    GraspRun run = {.wanted = request->restarts, .hits = NONE};
    Plan plan = {0};
    outcome->proof = solve_partition(instance, start, request->method == GRASP_METHOD ? &run : NULL,
                                     &task->budget, &plan);
    if (run.hits != NONE)
        inform("%zu of %zu restarts reached the best objective", run.hits, run.restarts);
    if (isfinite(plan.objective)) {
        outcome->claimed_objective = instance->is_estimated ? NAN : plan.objective;
        if (start)
            keep_listed_names(instance, task, plan.labels);
        report_plan(request, instance->distances, instance->k, plan.labels, instance->k,
                    task->budget.threads, outcome);
    } else {
        outcome->proof.is_exhausted |= outcome->proof.value == INFINITY;
        explain_no_plan(instance, &task->budget, outcome);
    }
    FREE_ALL(plan.labels, start);
}

void solve_grasp_part(const void *context, const Task *task, Outcome *outcome)
{
    const Request *request = context;
    Distances distances = distances_subset(&request->distances, task->rows, task->count);
    Size *sizes = NEW(Size, MIN(task->k, task->count) + 1);
    Instance instance;
    if (pose_grasp_part(request, &distances, task->k, sizes, &instance, &outcome->reason))
        (has_binding_rules(task) ? solve_by_rules : solve_by_sizes)(request, &instance, task,
                                                                    outcome);
    else
        outcome->proof.is_exhausted = true;
    put_sense(request, outcome);
    free(sizes);
    distances_free(&distances);
}

// With a list of sizes, a group's number is its place there; unnumbered groups take those that fit.
static Label *given_labels(const SizeRule *rule, size_t listed, const GivenPlan *given,
                           Buffer *warning)
{
    const bool is_numbered =
        listed && follows_list(given, listed, rule->count > 1 ? "sizes" : "order", warning);
    Label *labels = NEW(Label, given->rows);
    size_t *counts = NEW(size_t, MAX(listed, given->groups));
    for (size_t row = 0; row < given->rows; row++) {
        const size_t group = given->group_of[row];
        labels[row] =
            group == NONE ? UNPLACED : (Label)(is_numbered ? given->numbers[group] - 1 : group);
        if (group != NONE)
            counts[labels[row]]++;
    }
    if (rule->count > 1 && !is_numbered)
        match_slots(
            &(Instance){.rows = given->rows, .k = listed, .slots = listed, .sizes = rule->list},
            labels, counts);
    free(counts);
    return labels;
}

void evaluate_grasp_part(const void *context, const Task *task, const GivenPlan *given,
                         Outcome *outcome)
{
    const Request *request = context;
    const size_t k = task->k ? task->k : MAX(given->groups, 1);
    if (k > task->count) {
        outcome->proof.is_exhausted =
            !settle_sizes(&request->rule, task->count, k, NULL, &outcome->reason);
    } else {
        Distances distances = distances_subset(&request->distances, task->rows, task->count);
        Label *labels = given_labels(&request->rule, request->listed, given, &outcome->warning);
        report_plan(request, &distances, k, labels, MAX(k, given->groups), task->budget.threads,
                    outcome);
        distances_free(&distances);
        free(labels);
    }
    put_sense(request, outcome);
}

bool formulate_grasp_part(const void *context, const Task *task, Model *model, Outcome *outcome)
{
    const Request *request = context;
    Size *sizes = NEW(Size, MIN(task->k, task->count) + 1);
    Instance instance;
    bool is_possible =
        pose_grasp_part(request, &request->distances, task->k, sizes, &instance, &outcome->reason);
    if (is_possible && has_binding_rules(task)) {
        const RuledModel ruled = ruled_partition_model(&instance);
        is_possible = formulate_ruled_task(&ruled, task, model, outcome);
        ruled_partition_model_free(&ruled);
    } else if (is_possible) {
        write_partition_program(&instance, model);
    }
    free(sizes);
    return is_possible;
}
