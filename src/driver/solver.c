#include "solver.h"

#include "base/memory.h"
#include "base/message.h"
#include "base/pipeline.h"
#include "lp_file.h"
#include "start.h"
#include "table/ids.h"
#include "table/stream.h"
#include "write/output.h"

#include <math.h>
#include <signal.h>

enum { PROGRESS_DIGITS = 7 };

static const double SECONDS_BETWEEN_PROGRESS = 0.25;

static void take_ks(const Option *option, const char *text)
{
    KList *ks = option->target;
    ks->count = 0;
    ks->is_sweep = strpbrk(text, ",:") != NULL;
    for (Text rest = text_of(text), item; text_next_item(&rest, ',', &item);) {
        size_t low = 0, high = 0;
        if (!range_parse(item, &low, &high) || low == 0)
            refuse_option(option, text,
                          "a number of groups from 1, or a list such as 2:10 or 2,4,8");
        if (high - low >= MOST_KS - ks->count)
            die("-k: the list is over the limit of %d values", MOST_KS);
        for (size_t earlier = 0; earlier < ks->count; earlier++)
            if (ks->values[earlier] >= low && ks->values[earlier] <= high)
                die("-k: %zu is in the list twice", ks->values[earlier]);
        while (low <= high)
            ks->values[ks->count++] = low++;
    }
}

void add_solver_options(Command *command, SolverOptions *options, const char *roles)
{
    options->seed = 1;
    options->threads = core_count();
    const Option table[] = {
        {"print", 'p', "plan|groups|summary", take_choice, &options->printed, NULL},
        {"plan", 0, "FILE", take_string, &options->files[PLAN], NULL},
        {"groups", 0, "FILE", take_string, &options->files[GROUPS], NULL},
        {"summary", 0, "FILE", take_string, &options->files[SUMMARY], NULL},
        {"by", 0, "COLUMNS", take_string, &options->by, NULL},
        {"time-limit", 't', "SECONDS", take_amount, &options->time_limit, NULL},
        {"effort", 0, "N", take_positive, &options->effort, NULL},
        {"start", 0, "COLUMN", take_string, &options->start, NULL},
        {"start-from", 0, "FILE", take_input, &options->start_from, NULL},
        {"seed", 's', "N", take_seed, &options->seed, NULL},
        {"threads", 'j', "N", take_count, &options->threads, NULL},
        digits_option(&options->digits),
        {NULL, 'k', "LIST", take_ks, &options->ks, "how many to choose, or a sweep: 2:10 or 2,4,8"},
    };
    options->time_limit = INFINITY;
    command_add(command, table, LENGTH(table));
    add_input_options(command, &options->input, roles);
}

void add_proof_options(Command *command, SolverOptions *options)
{
    const Option table[] = {
        {"exact", 0, NULL, take_flag, &options->is_exact, NULL},
        {"write-lp", 0, "FILE", take_string, &options->lp_path, NULL},
    };
    command_add(command, table, LENGTH(table));
}

void ask_for_k(const char *noun, const char *other_ways)
{
    die("give the number of %s with -k%s%s; see %s --help", noun, *other_ways ? ", " : "",
        other_ways, program_name);
}

void settle_k(KList *ks, size_t listed, const char *option)
{
    if (ks->count == 0)
        ks->values[ks->count++] = listed;
    for (size_t i = 0; listed > 1 && i < ks->count; i++)
        if (ks->values[i] != listed)
            die("-k is %zu, but %s lists %zu groups", ks->values[i], option, listed);
}

void check_export(const SolverOptions *options, const char *option, const char *export_path)
{
    if (!export_path)
        return;
    if (options->ks.count > 1 || options->by)
        die("%s writes one problem, so it takes one k and no --by", option);
    for (size_t t = 0; t < RESULT_TABLES; t++)
        if (options->files[t])
            die("%s does not solve, so there is no table for %s", option, options->files[t]);
    output_check(export_path);
}

static void check_options(const SolverOptions *options)
{
    if (options->start && options->start_from)
        die("give either --start or --start-from");
    if (options->effort > 0 && isfinite(options->time_limit))
        warn("with -t the search runs until then, and --effort changes nothing");
    check_export(options, "--write-lp", options->lp_path);
    for (size_t t = 0; t < RESULT_TABLES; t++) {
        if (options->files[t] && is_standard_stream(options->files[t]))
            die("standard output takes one table; choose it with -p");
        output_check(options->files[t]);
        for (size_t earlier = 0; earlier < t; earlier++)
            if (output_paths_clash(options->files[earlier], options->files[t]))
                die("%s: two tables would go to this one file", options->files[t]);
    }
}

static size_t *by_columns(const SolverOptions *options, Table *table, size_t *count)
{
    *count = 0;
    return options->by ? named_columns(&table->header, options->by, "--by", count) : NULL;
}

Table solver_read_input(const SolverOptions *options, const char *path)
{
    check_options(options);
    Table table = table_read(path, &options->input, "");
    if (table.rows == 0)
        die("%s: there is a header, but no rows", table.header.file);
    size_t count = 0;
    free(by_columns(options, &table, &count));
    if (options->start)
        named_column(&table.header, text_of(options->start), "--start");
    return table;
}

// Problems are solved one at a time, and so is their progress shown.
static double started_at, shown_at, latest_bound;

// Such as "1234.5, bound 1200 (gap 2.8%)", to so many digits.
static const char *describe_plan(double objective, double bound, int digits, Buffer *text)
{
    Scratch scratch;
    *format_number(scratch.bytes, objective, digits) = '\0';
    buffer_printf(text, "%s", isnan(objective) ? "none" : scratch.bytes);
    *format_number(scratch.bytes, bound, digits) = '\0';
    if (!isnan(bound))
        buffer_printf(text, ", bound %s", scratch.bytes);
    const double percent = 100 * fabs((objective - bound) / objective);
    if (isfinite(percent))
        buffer_printf(text, " (gap %.*f%%)", percent < 0.1 ? 3 : percent < 10 ? 2 : 0, percent);
    return buffer_string(text);
}

// A search that knows no bound leaves the last one on show.
static void show_best(double best, double bound)
{
    const double now = clock_seconds();
    latest_bound = isnan(bound) ? latest_bound : bound;
    if (now < shown_at + SECONDS_BETWEEN_PROGRESS)
        return;
    shown_at = now;
    Buffer text = {0};
    show_progress("best %s, %.1f s", describe_plan(best, latest_bound, PROGRESS_DIGITS, &text),
                  now - started_at);
    buffer_free(&text);
}

// Such as "region north, k 3: ", and empty if there is one problem.
static const char *name_problem(const Results *results, const Task *task, Buffer *name)
{
    for (size_t c = 0; c < results->by_count; c++) {
        Scratch scratch;
        const size_t column = results->by_columns[c];
        const Text value = row_id(results->table, column, task->rows[0], &scratch);
        buffer_printf(name, "%s%s \"%.*s\"", c ? ", " : "", results->table->header.names[column],
                      SHOWN(value));
    }
    if (results->is_sweep)
        buffer_printf(name, "%sk %zu", name->length ? ", " : "", task->k);
    buffer_printf(name, "%s", name->length ? ": " : "");
    return buffer_string(name);
}

static void announce(Results *results, const Task *task, Outcome *outcome)
{
    Buffer buffer = {0}, plan = {0};
    const char *name = name_problem(results, task, &buffer);
    const bool is_open = outcome->status == FEASIBLE || outcome->status == UNKNOWN;
    if (is_open && task->budget.is_exact && !budget_is_spent(&task->budget) &&
        outcome->warning.length == 0)
        buffer_printf(&outcome->warning,
                      "--exact ends without a proof: the problem is beyond its limits");
    if (outcome->warning.length > 0 && results->warnings++ == 0)
        warn("%s%s", name, buffer_string(&outcome->warning));
    if (has_plan(outcome))
        inform("%sobjective %s%s, in %.2f s", name,
               describe_plan(outcome->objective, is_open ? outcome->bound : NAN, DEFAULT_DIGITS,
                             &plan),
               !is_open                ? ", optimal"
               : isnan(outcome->bound) ? ", no bound"
                                       : "",
               outcome->seconds);
    else if (!results->is_sweep || verbosity != QUIET)
        complain("%sno plan: %s", name, buffer_string(&outcome->reason));
    buffer_free(&buffer);
    buffer_free(&plan);
}

static void solve_problem(Results *results, const SolverOptions *options, Task *task,
                          Outcome *outcome)
{
    *outcome = blank_outcome(options->digits);
    outcome->k = task->k;
    shown_at = started_at = clock_seconds();
    latest_bound = NAN;
    task->budget = (Budget){.deadline = started_at + options->time_limit,
                            .effort = options->effort > 0 ? options->effort : 1,
                            .seed = options->seed,
                            .threads = options->threads,
                            .progress = show_best,
                            .is_exact = options->is_exact};
    results->solver->solve(results->solver->context, task, outcome);
    outcome->seconds = clock_seconds() - started_at;
    clear_progress();
    announce(results, task, outcome);
}

// After a signal, the k at hand is completed in haste, and the rest are dropped.
static void solve_all(Results *results, const SolverOptions *options, const Starts *starts)
{
    const Buckets *parts = &results->parts;
    catch_interrupts();
    do {
        const size_t index = results->k_count++, k = results->ks[index];
        for (size_t part = 0; part < parts->count; part++) {
            Task task = {
                .rows = bucket_members(parts, part), .count = bucket_size(parts, part), .k = k};
            StartGroups start = start_groups(starts, task.rows, task.count, k);
            task.start = start.groups;
            task.start_names = start.names;
            solve_problem(results, options, &task, outcome_of(results, index, part));
            free(start.groups);
            free(start.names);
        }
    } while (results->k_count < options->ks.count && !interruption());
    if (results->k_count < options->ks.count)
        warn("interrupted: the sweep ends before k %zu", results->ks[results->k_count]);
}

// Files come first, so that they are whole when standard output ends. With no plan at all, older
// plans stay as they are.
static void write_tables(const Results *results, const SolverOptions *options, bool any_plan)
{
    sigset_t deferred, before;
    sigemptyset(&deferred);
    sigaddset(&deferred, SIGINT);
    sigaddset(&deferred, SIGTERM);
    sigaddset(&deferred, SIGHUP);
    sigprocmask(SIG_BLOCK, &deferred, &before);
    Output files[RESULT_TABLES];
    size_t count = 0;
    for (ResultTable which = PLAN; which < RESULT_TABLES; which++)
        if (options->files[which] && (any_plan || which == SUMMARY)) {
            files[count] = output_open(options->files[which]);
            write_results(results, which, &files[count]);
            output_settle(&files[count++]);
        }
    for (size_t f = 0; f < count; f++)
        output_close(&files[f]);
    sigprocmask(SIG_SETMASK, &before, NULL);
    Output printed = output_open(NULL);
    write_results(results, options->printed ? options->printed - 1 : PLAN, &printed);
    output_close(&printed);
}

static size_t count_parts_with_plans(const Results *results)
{
    size_t count = 0;
    for (size_t part = 0; part < results->parts.count; part++) {
        bool found = false;
        for (size_t index = 0; index < results->k_count; index++)
            found = found || has_plan(outcome_of(results, index, part));
        count += found;
    }
    return count;
}

static int write_model(const Solver *solver, const SolverOptions *options, const Table *table)
{
    size_t *rows = new_sequence(table->rows);
    const Task task = {.rows = rows, .count = table->rows, .k = options->ks.values[0]};
    Model model = {0};
    Buffer reason = {0};
    const bool is_possible = solver->formulate(solver->context, &task, &model, &reason);
    if (is_possible)
        write_lp_file(&model, options->lp_path);
    else
        complain("no plan: %s", buffer_string(&reason));
    buffer_free(&reason);
    model_free(&model);
    free(rows);
    return is_possible ? EXIT_SUCCESS : EXIT_NO_PLAN;
}

int solver_run(const Solver *solver, const SolverOptions *options, Table *table)
{
    if (options->lp_path)
        return write_model(solver, options, table);
    Results results = {.solver = solver,
                       .table = table,
                       .ks = options->ks.values,
                       .is_sweep = options->ks.is_sweep,
                       .has_start = options->start || options->start_from,
                       .digits = options->digits};
    size_t part_count = 0;
    results.by_columns = by_columns(options, table, &results.by_count);
    results.part_of = number_by_keys(table, results.by_columns, results.by_count, &part_count);
    results.parts = buckets_of(results.part_of, table->rows, part_count);
    results.outcomes = NEW(Outcome, options->ks.count * part_count);
    Starts starts = {0};
    forget_outputs();
    if (options->start)
        starts = starts_in_column(table, options->start);
    else if (options->start_from)
        starts = starts_in_plan(table, options->start_from, solver->group_namer, results.by_columns,
                                results.by_count);

    solve_all(&results, options, &starts);
    const size_t planned = count_parts_with_plans(&results);
    write_tables(&results, options, planned > 0);
    starts_free(&starts);
    results_free(&results);
    if (interruption())
        return 128 + interruption();
    return planned == part_count ? EXIT_SUCCESS : EXIT_NO_PLAN;
}
