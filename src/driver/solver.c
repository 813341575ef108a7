#include "solver.h"

#include "announce.h"
#include "base/memory.h"
#include "base/message.h"
#include "base/pipeline.h"
#include "delivery.h"
#include "lp_file.h"
#include "problem.h"
#include "run_starts.h"
#include "start.h"
#include "table/missing.h"
#include "table/stream.h"
#include "write/output.h"

#include <math.h>
#include <signal.h>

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
    options->seed = DEFAULT_SEED;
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
        {"evaluate", 0, NULL, take_flag, &options->is_evaluation, NULL},
        {"tag", 0, "NAME=VALUE", take_tag, &options->tags, NULL},
        {"seed", 's', "N", take_seed, &options->seed, NULL},
        {"threads", 'j', "N", take_count, &options->threads, NULL},
        digits_option(&options->digits),
        {NULL, 'k', "LIST", take_ks, &options->ks, "how many to choose, or a sweep: 2:10 or 2,4,8"},
    };
    options->time_limit = INFINITY;
    command_add(command, table, LENGTH(table));
    command_allow_repeats(command, "tag");
    add_input_options(command, &options->input, roles);
    add_missing_option(command, &options->input, true);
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

void settle_k_by_rules(SolverOptions *options)
{
    const char *option = NULL;
    const size_t listed = listed_groups(&options->rules, &option);
    if (listed == 0 && lacks_k(options) && needs_k_groups(&options->rules))
        die("%s needs the number of groups; give it with -k",
            options->rules.has_sizes ? "--sizes" : "--balance");
    if (listed > 0)
        settle_k(&options->ks, listed, option);
}

void check_export(const SolverOptions *options, const char *option, const char *export_path)
{
    if (!export_path)
        return;
    if (options->is_evaluation)
        die("give either --evaluate or %s", option);
    if (options->ks.count > 1 || options->by)
        die("%s writes one problem, so it takes one k and no --by", option);
    for (size_t t = 0; t < RESULT_TABLES; t++)
        if (options->files[t])
            die("%s does not solve, so there is no table for %s", option, options->files[t]);
    if (options->tags.count > 0)
        die("%s does not solve, so there is no table for --tag", option);
    output_check(export_path);
}

static void check_rules(const SolverOptions *options)
{
    const RuleOptions *rules = &options->rules;
    if (move_rule(rules) && !options->start && !options->start_from && !options->is_evaluation)
        die("%s needs a start; give it with --start or --start-from", move_rule(rules));
    if (rules->is_offered && rules->slack != NONE && rules->balances.count == 0)
        die("--slack goes with --balance");
    if (rules->neighbors && rules->is_connected)
        die("give either --neighbors or --connected");
    if (rules->leaves_out && rules->penalty)
        die("give either --leave-out or --penalty");
    if (rules->leaves_out && options->lp_path)
        die("--leave-out has two aims, and --write-lp can write only one; give a --penalty");
}

static void check_options(const SolverOptions *options)
{
    if (options->start && options->start_from)
        die("give either --start or --start-from");
    if (options->is_evaluation && options->is_exact)
        die("--evaluate proves nothing, so it cannot be --exact");
    if (options->is_evaluation &&
        (options->effort > 0 || isfinite(options->time_limit) || options->seed != DEFAULT_SEED))
        warn("--evaluate does not search, so -t, --effort and --seed change nothing");
    else if (options->effort > 0 && isfinite(options->time_limit))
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
    check_rules(options);
    Table table = table_read(path, &options->input, "");
    if (table.rows == 0)
        die("%s: there is a header, but no rows", table.header.file);
    size_t count = 0;
    free(by_columns(options, &table, &count));
    start_column(options, &table);
    take_rule_columns(&options->rules, &table);
    return table;
}

// A small problem has little use for a second thread.
static bool has_many_small_parts(const Run *run)
{
    enum { MANY_PARTS = 16, SMALL_PART = 1000 };
    const Buckets *parts = &run->results->parts;
    for (size_t part = 0; part < parts->count; part++)
        if (bucket_size(parts, part) > SMALL_PART)
            return false;
    return parts->count >= MANY_PARTS && !run->options->is_evaluation;
}

// After a signal, the k at hand is completed in haste, and the rest are dropped.
static void solve_all(const Run *run)
{
    const SolverOptions *options = run->options;
    Results *results = run->results;
    const Buckets *parts = &results->parts;
    catch_interrupts();
    do {
        const size_t index = results->k_count++;
        for (size_t part = 0; part < parts->count; part++) {
            *outcome_of(results, index, part) = blank_outcome(options->digits);
            outcome_of(results, index, part)->k = results->ks[index];
        }
        if (has_many_small_parts(run))
            solve_side_by_side(run, index);
        else
            for (size_t part = 0; part < parts->count; part++)
                (options->is_evaluation ? evaluate_problem : solve_problem)(
                    run, task_of(results, index, part), outcome_of(results, index, part));
    } while (results->k_count < options->ks.count && !interruption());
    if (results->k_count < options->ks.count)
        warn("interrupted: the sweep ends before k %zu", results->ks[results->k_count]);
}

// The parts that have, for some k, a plan with at least this status.
static size_t count_parts(const Results *results, Status least)
{
    size_t count = 0;
    for (size_t part = 0; part < results->parts.count; part++) {
        bool found = false;
        for (size_t index = 0; index < results->k_count; index++)
            found = found || outcome_of(results, index, part)->status >= least;
        count += found;
    }
    return count;
}

static int exit_status(const Results *results)
{
    if (interruption())
        return 128 + interruption();
    for (size_t o = 0; o < results->k_count * results->parts.count; o++)
        if (results->outcomes[o].status == INVALID)
            return EXIT_NO_PLAN;
    return count_parts(results, FEASIBLE) == results->parts.count ? EXIT_SUCCESS : EXIT_NO_PLAN;
}

static int write_model(const Run *run)
{
    size_t count = 0, *rows = kept_rows(run->results->table, &count);
    Model model = {0};
    const bool is_possible = formulate_problem(
        run, (Task){.rows = rows, .count = count, .k = run->options->ks.values[0]}, &model);
    if (is_possible)
        write_lp_file(&model, run->options->lp_path);
    model_free(&model);
    free(rows);
    return is_possible ? EXIT_SUCCESS : EXIT_NO_PLAN;
}

static int solve_and_deliver(const Run *run)
{
    const SolverOptions *options = run->options;
    Results *results = run->results;
    results->outcomes = NEW(Outcome, options->ks.count * results->parts.count);
    solve_all(run);
    deliver_tables(results, options->files, options->printed ? options->printed - 1 : PLAN,
                   count_parts(results, INVALID) > 0);
    return exit_status(results);
}

int solver_run(const Solver *solver, const SolverOptions *options, Table *table)
{
    RuleColumns rules = read_rule_columns(&options->rules, table);
    warn_of_left_out(table);
    const bool has_start = options->start || options->start_from;
    Results results = {.solver = solver,
                       .table = table,
                       .rules = &rules,
                       .tags = &options->tags,
                       .ks = options->ks.values,
                       .is_sweep = options->ks.is_sweep,
                       .has_start = has_start,
                       .has_names = has_start || move_rule(&options->rules),
                       .is_evaluation = options->is_evaluation,
                       .digits = options->digits};
    results.by_columns = by_columns(options, table, &results.by_count);
    check_tag_names(&results);
    find_parts_of_input(&results);
    // An earlier plan may be the very file that is replaced.
    if (!options->lp_path)
        forget_outputs();
    Run run = {.options = options, .results = &results};
    if (!options->lp_path || move_rule(&options->rules))
        run.starts = read_starts(&run);
    run.origins = read_origins(&run);
    warn_of_idle_pins(&run);
    const int status = options->lp_path ? write_model(&run) : solve_and_deliver(&run);
    starts_free(&run.starts);
    starts_free(&run.origins);
    results_free(&results);
    rule_columns_free(&rules);
    return status;
}
