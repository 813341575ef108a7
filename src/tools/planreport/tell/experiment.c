// The report of an experiment: summaries of several methods, each run with several seeds.
#include "reports.h"
#include "results.h"
#include "section.h"
#include "tools/planreport/arena.h"
#include "tools/planreport/draw/traces.h"
#include "tools/planreport/figures.h"
#include "tools/planreport/read/cells.h"
#include "tools/planreport/read/kind.h"
#include "tools/planreport/read/objective.h"
#include "tools/planreport/read/rows.h"
#include "tools/planreport/words.h"

#include <float.h>

// The runs of one method with one k. Figures are NaN if none of them has a valid plan.
typedef struct {
    const size_t *lines;
    size_t count, plans;
    double k, best, median, worst, seconds;
    double record; // the best of all methods with this k
} Runs;

typedef struct {
    const char *name;
    Runs *runs; // by k
    size_t count;
    double excess; // of its medians over the records, in the mean; infinite if one has no plan
} Method;

typedef struct {
    Results results;
    size_t series_column;
    Method *methods;
    size_t *best_lines; // for each k
    size_t method_count, k_count;
} Experiment;

bool has_seeds(const Table *summary)
{
    return column_named(summary, "seed") < leading_columns(summary);
}

static double objective_of(const Table *summary, size_t line)
{
    return cell_is(summary, line, "status", "invalid") ? NAN
                                                       : number_in(summary, line, "objective");
}

// Sorts them.
static double median_value(Ranked *values, size_t count)
{
    sort_ranked(values, count);
    return count == 0 ? NAN : (values[(count - 1) / 2].key + values[count / 2].key) / 2;
}

static Runs runs_of(const Results *results, const size_t *lines, size_t count)
{
    const Table *summary = results->summary;
    Runs runs = {lines, count, 0, number_in(summary, *lines, "k"), NAN, NAN, NAN, NAN, NAN};
    Ranked *objectives = KEPT(Ranked, count), *times = KEPT(Ranked, count);
    size_t timed = 0;
    for (size_t l = 0; l < count; l++) {
        if (!isnan(objective_of(summary, lines[l])))
            objectives[runs.plans++].key = objective_of(summary, lines[l]);
        if (!isnan(number_in(summary, lines[l], "seconds")))
            times[timed++].key = number_in(summary, lines[l], "seconds");
    }
    runs.seconds = median_value(times, timed);
    runs.median = median_value(objectives, runs.plans);
    if (runs.plans > 0) {
        runs.best = objectives[results->is_maximized ? runs.plans - 1 : 0].key;
        runs.worst = objectives[results->is_maximized ? 0 : runs.plans - 1].key;
    }
    return runs;
}

static double excess_over(double objective, double record)
{
    return objective == record ? 0 : fabs((objective - record) / record);
}

static Method method_of(const Experiment *experiment, const size_t *lines, size_t count,
                        const double *records)
{
    const Table *summary = experiment->results.summary;
    const Buckets ks =
        rows_by_keys(summary, lines, count, &(size_t){column_named(summary, "k")}, 1);
    Method method = {experiment->series_column == NONE
                         ? "all runs"
                         : cell_name(summary, *lines, experiment->series_column),
                     KEPT(Runs, ks.count), ks.count, 0};
    Ranked *order = KEPT(Ranked, ks.count);
    for (size_t b = 0; b < ks.count; b++)
        order[b] = (Ranked){fmin(number_in(summary, *bucket_members(&ks, b), "k"), DBL_MAX), b};
    sort_ranked(order, ks.count);
    size_t compared = 0;
    for (size_t r = 0; r < ks.count; r++) {
        Runs *runs = &method.runs[r];
        *runs = runs_of(&experiment->results, bucket_members(&ks, order[r].index),
                        bucket_size(&ks, order[r].index));
        runs->record = records[*runs->lines];
        if (isnan(runs->record))
            continue;
        method.excess += runs->plans > 0 ? excess_over(runs->median, runs->record) : INFINITY;
        compared++;
    }
    method.excess = compared > 0 ? method.excess / (double)compared : INFINITY;
    return method;
}

static Experiment experiment_of(const Table *summary, const size_t *lines, size_t count,
                                size_t series)
{
    const size_t columns[] = {column_named(summary, "k"), series};
    const Buckets methods = rows_by_keys(summary, lines, count, &series, series == NONE ? 0 : 1);
    // Methods that each have one k are compared as they are, even if those differ.
    const bool has_sweeps =
        rows_by_keys(summary, lines, count, columns, series == NONE ? 1 : 2).count > methods.count;
    const Buckets ks = rows_by_keys(summary, lines, count, columns, has_sweeps ? 1 : 0);
    const Experiment experiment = {results_in_summary(summary, lines, count),
                                   series,
                                   KEPT(Method, methods.count),
                                   KEPT(size_t, ks.count),
                                   methods.count,
                                   ks.count};
    double *records = KEPT(double, summary->rows);
    for (size_t b = 0; b < ks.count; b++) {
        const Runs runs = runs_of(&experiment.results, bucket_members(&ks, b), bucket_size(&ks, b));
        experiment.best_lines[b] = *runs.lines;
        for (size_t l = runs.count; l-- > 0;) {
            records[runs.lines[l]] = runs.best;
            if (objective_of(summary, runs.lines[l]) == runs.best)
                experiment.best_lines[b] = runs.lines[l];
        }
    }
    for (size_t m = 0; m < methods.count; m++)
        experiment.methods[m] =
            method_of(&experiment, bucket_members(&methods, m), bucket_size(&methods, m), records);
    return experiment;
}

static const char *excess_words(const Method *method)
{
    return isinf(method->excess) ? "lacks a plan" : phrase("is %s worse", percent(method->excess));
}

static const char *headline_of(const Experiment *experiment)
{
    const size_t count = experiment->method_count;
    const char *runs = counted(experiment->results.count, "run"),
               *best = experiment->k_count > 1 ? "the best run with the same k" : "the best run";
    Ranked *order = KEPT(Ranked, count);
    for (size_t m = 0; m < count; m++)
        order[m] = (Ranked){experiment->methods[m].excess, m};
    sort_ranked(order, count);
    const Method *first = &experiment->methods[order->index],
                 *last = &experiment->methods[order[count - 1].index];
    if (isinf(first->excess))
        return phrase("Of %s, some or all have no plan.", runs);
    if (experiment->results.count == 1)
        return "There is one run, and nothing to compare it with.";
    if (count == 1)
        return phrase("Of %s, the median one %s than %s.", runs, excess_words(first), best);
    return phrase("In %s, %s. Its median run %s than %s. That of \"%s\" %s.", runs,
                  order[0].key < order[1].key ? phrase("the winner is \"%s\"", first->name)
                                              : phrase("none does better than \"%s\"", first->name),
                  excess_words(first), best, last->name, excess_words(last));
}

static void fill_sheet(const Experiment *experiment, const Detail *detail, Section *section)
{
    enum { K, RUNS, FAILURES, BEST, MEDIAN, WORST, SECONDS, EXCESS, FIGURES };
    static const char *const NAMES[] = {"k",      "Runs",  "With no plan",  "Best",
                                        "Median", "Worst", "Median seconds"};
    size_t count = 0;
    for (size_t m = 0; m < experiment->method_count; m++)
        count += experiment->methods[m].count;
    const char **names = KEPT(const char *, count);
    Look *looks = KEPT(Look, count);
    double *figures = KEPT(double, FIGURES *count);
    for (size_t m = 0, row = 0; m < experiment->method_count; m++)
        for (size_t r = 0; r < experiment->methods[m].count; r++, row++) {
            const Runs *runs = &experiment->methods[m].runs[r];
            const double own[] = {runs->k,
                                  (double)runs->count,
                                  runs->plans < runs->count ? (double)(runs->count - runs->plans)
                                                            : NAN,
                                  runs->best,
                                  runs->median,
                                  runs->worst,
                                  runs->seconds,
                                  excess_over(runs->median, runs->record)};
            for (size_t f = 0; f < FIGURES; f++)
                figures[f * count + row] = own[f];
            names[row] = experiment->methods[m].name;
            looks[row] = (Look)(m % COLOURS);
        }
    Sheet *sheet = begin_sheet(section, NULL, count, detail);
    if (experiment->series_column != NONE) {
        add_texts(sheet,
                  capitalized(column_name(experiment->results.summary, experiment->series_column)),
                  names);
        sheet->looks = looks;
        sheet->has_two_keys = experiment->k_count > 1;
    }
    for (size_t f = 0; f < EXCESS; f++)
        add_numbers(sheet, NAMES[f], figures + f * count, AMOUNTS);
    for (size_t row = 0; row < count; row++)
        figures[EXCESS * count + row] *= 100;
    add_bars(sheet, "Median from the best, in %", figures + EXCESS * count, AMOUNTS, 0);
}

// With one k, the methods stand side by side.
static Trace trace_of(const Experiment *experiment, size_t m, bool shows_excess)
{
    const Table *summary = experiment->results.summary;
    const Method *method = &experiment->methods[m];
    size_t count = 0, dot = 0;
    for (size_t r = 0; r < method->count; r++)
        count += method->runs[r].count;
    Point *line = KEPT(Point, method->count + 1), *dots = KEPT(Point, count);
    const char **hints = KEPT(const char *, count);
    const size_t *leading = keep(new_sequence(leading_columns(summary)));
    for (size_t r = 0; r < method->count; r++) {
        const Runs *runs = &method->runs[r];
        const double x = experiment->k_count > 1 ? runs->k : (double)m;
        line[r] =
            (Point){x, shows_excess ? 100 * excess_over(runs->median, runs->record) : runs->median};
        for (const size_t *run = runs->lines; run < runs->lines + runs->count; run++, dot++) {
            const double objective = objective_of(summary, *run);
            dots[dot] =
                (Point){x, shows_excess ? 100 * excess_over(objective, runs->record) : objective};
            hints[dot] = phrase("%s\nk: %s\nObjective: %s",
                                label_of(summary, *run, leading, leading_columns(summary)),
                                amount(runs->k), amount(objective));
        }
    }
    if (experiment->k_count == 1) {
        line[1] = (Point){line->x + 0.2, line->y};
        line->x -= 0.2;
    }
    return (Trace){method->name, (Look)(m % COLOURS),
                   line,         dots,
                   hints,        experiment->k_count == 1 ? 2 : method->count,
                   count};
}

static Picture draw_runs(const Experiment *experiment, bool shows_excess, const Detail *detail)
{
    const Results *results = &experiment->results;
    const size_t count = experiment->method_count;
    Trace *traces = KEPT(Trace, count);
    const char **names = KEPT(const char *, count);
    for (size_t m = 0; m < count; m++) {
        traces[m] = trace_of(experiment, m, shows_excess);
        names[m] = traces[m].name;
    }
    const TraceFrame frame = {
        .x_name = phrase("Number of %ss", results->group_noun),
        .y_name = shows_excess ? "Distance from the best run with the same k, in %"
                               : phrase("%s (%s is better)", capitalized(results->noun),
                                        results->is_maximized ? "more" : "less"),
        .columns = experiment->k_count == 1 ? names : NULL,
        .column_count = count,
        .caption = "Each dot is a run, and the lines go through the medians."};
    return draw_traces(traces, count, &frame, detail);
}

static void tell_experiment(const Experiment *experiment, const Detail *detail, Section *section)
{
    const Table *summary = experiment->results.summary;
    section->headline = headline_of(experiment);
    if (column_named(summary, "objective_name") != NONE && !named_objective(summary))
        section->remark = "These runs have different objectives, whose figures cannot be compared.";
    fill_sheet(experiment, detail, section);
    if (detail->marks == 0)
        return;
    add_picture(section, draw_runs(experiment, false, detail));
    if (experiment->k_count > 1)
        add_picture(section, draw_runs(experiment, true, detail));
}

Report report_experiment(const Table *summary, size_t series, const Detail *detail)
{
    series = series == NONE && column_named(summary, "method") < leading_columns(summary)
                 ? column_named(summary, "method")
                 : series;
    size_t *columns = KEPT(size_t, summary->header.width), width = 0;
    for (size_t c = 0; c < leading_columns(summary); c++)
        if (c != series && !text_is_among(text_of(summary->header.names[c]), "seed,run"))
            columns[width++] = c;
    const Buckets cases =
        rows_by_keys(summary, keep(new_sequence(summary->rows)), summary->rows, columns, width);
    Report report = {.title = "Experiment"};
    for (size_t c = 0; c < cases.count; c++) {
        const size_t *lines = bucket_members(&cases, c);
        Section *section = add_section(&report, label_of(summary, *lines, columns, width), detail);
        if (!section)
            break;
        const Experiment experiment = experiment_of(summary, lines, bucket_size(&cases, c), series);
        tell_experiment(&experiment, detail, section);
        section =
            experiment.k_count > 2
                ? add_section(&report,
                              joined(section->heading ? phrase("%s.", section->heading) : NULL,
                                     "The best run for each k"),
                              detail)
                : NULL;
        if (section) {
            const Results best =
                results_in_summary(summary, experiment.best_lines, experiment.k_count);
            tell_sweep(&best, detail, section);
        }
    }
    return report;
}
