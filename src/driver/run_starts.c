#include "run_starts.h"

#include "base/message.h"
#include "start.h"
#include "table/ids.h"
#include "table/missing.h"

#include <stdlib.h>

size_t start_column(const SolverOptions *options, Table *table)
{
    if (options->is_evaluation && !options->start_from)
        return take_plan_columns(table, options->start, options->details);
    return options->start ? named_column(&table->header, text_of(options->start), "--start") : NONE;
}

// A search may start from a plan for a near k, but a judge must have the very one.
static void require_plan_for_each_k(const Starts *starts, const KList *ks)
{
    for (size_t i = 0; starts->k_count > 1 && i < ks->count; i++) {
        const size_t k = ks->values[i];
        if (k == 0)
            die("%s: there are plans for %zu values of k; choose with -k",
                starts->earlier->header.file, starts->k_count);
        if (starts->ks[nearest_start(starts, k)] != (double)k)
            die("%s: there is no plan for k %zu", starts->earlier->header.file, k);
    }
}

// In the input itself, a sweep has each row once for each k.
static void warn_of_sweep(const Table *table, size_t group, const Results *results)
{
    const size_t k = group - 1;
    if (group == 0 || strcmp(table->header.names[k], "k") != 0)
        return;
    for (size_t c = 0; c < results->by_count; c++)
        if (results->by_columns[c] == k)
            return;
    size_t distinct = 0;
    free(number_by_keys(table, &k, 1, &distinct));
    if (distinct > 1)
        warn("%s: the plans for %zu values of k count as one; --by k judges each",
             table->header.file, distinct);
}

static void name_starts(const Solver *solver, Starts *starts)
{
    const Dictionary *ids = solver->site_ids ? solver->site_ids : solver->listed_ids;
    if (ids)
        name_starts_after(starts, ids, solver->site_ids ? "sites" : "listed ids");
}

// For rows that it lacks, an earlier plan still tells where its groups were.
static void guess_starts(const Run *run, Starts *starts)
{
    const Results *results = run->results;
    const Solver *solver = results->solver;
    const char *file = starts->earlier->header.file;
    const bool can_guess = solver->guess_labels && !run->options->is_evaluation;
    if (starts->has_no_id_in_common && !can_guess)
        die("%s: none of its ids is in the input", file);
    if (can_guess)
        solver->guess_labels(starts, results->table, solver->axes, solver->scales,
                             results->by_columns, results->by_count,
                             starts->are_names_ids && solver->site_ids);
    if (starts->has_no_id_in_common && move_rule(&run->options->rules))
        warn("%s: none of its ids is in the input, so no row moves, and %s changes nothing", file,
             move_rule(&run->options->rules));
}

Starts read_starts(const Run *run)
{
    const SolverOptions *options = run->options;
    const Results *results = run->results;
    const size_t column = start_column(options, results->table);
    if (column != NONE && options->is_evaluation)
        warn_of_sweep(results->table, column, results);
    if (column == NONE && !options->start_from)
        return (Starts){0};
    const char *namer = options->is_evaluation ? stand_in_for_group(options->details)
                                               : results->solver->group_namer;
    Starts starts = options->start_from ? starts_in_plan(results->table, options->start_from, namer,
                                                         options->is_evaluation,
                                                         results->by_columns, results->by_count)
                                        : starts_in_column(results->table, column);
    const char *heading =
        (starts.earlier ? starts.earlier : results->table)->header.names[starts.column];
    if (!options->is_evaluation && !text_is_among(text_of(heading), "group,old_group"))
        name_starts(results->solver, &starts);
    if (starts.earlier && has_rows_without_start(&starts))
        guess_starts(run, &starts);
    if (options->is_evaluation && options->start_from)
        require_plan_for_each_k(&starts, &options->ks);
    return starts;
}

Starts read_origins(const Run *run)
{
    const char *rule = move_rule(&run->options->rules);
    if (!run->results->has_names || !run->options->is_evaluation)
        return (Starts){0};
    Starts origins = starts_before(&run->starts, run->results->table);
    if (origins.k_count > 0)
        name_starts(run->results->solver, &origins);
    else if (rule)
        warn("the judged grouping has no start_group, so no row has moved, and %s holds", rule);
    return origins;
}

void warn_of_idle_pins(const Run *run)
{
    const Table *table = run->results->table;
    const Starts *starts = run->origins.k_count ? &run->origins : &run->starts;
    const bool *is_pinned = run->results->rules->is_pinned;
    size_t count = 0, first = NONE;
    for (size_t row = table->rows;
         is_pinned && starts->labels && !starts->has_no_id_in_common && row-- > 0;)
        if (is_pinned[row] && starts->labels[row] == NONE && !is_left_out(table, row)) {
            first = row;
            count++;
        }
    if (count > 0)
        warn("%s:%zu: --pin marks %zu row%s with no start, which may go anywhere",
             table->header.file, table->lines[first], count, plural(count));
}
