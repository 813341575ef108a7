#include "results.h"

#include "section.h"
#include "tools/planreport/arena.h"
#include "tools/planreport/draw/bars.h"
#include "tools/planreport/draw/curve.h"
#include "tools/planreport/draw/gauges.h"
#include "tools/planreport/figures.h"
#include "tools/planreport/read/cells.h"
#include "tools/planreport/read/kind.h"
#include "tools/planreport/words.h"
#include "verdict.h"

#include <math.h>

static const char *groups_words(const Results *results, size_t p)
{
    const double k = results->items[p].k;
    return k >= 0 && k < 1e15 ? counted((size_t)k, results->group_noun) : "any number";
}

// What turns an objective or a bound into the figure that is shown.
static double scale_of(const Results *results, const Result *item)
{
    return (results->is_fraction ? 100 : 1) / (item->whole > 0 ? item->whole : 1);
}

static const char *figure_words(const Results *results, double figure)
{
    return results->is_fraction ? percent(figure / 100) : amount(figure);
}

bool is_about_runs(const char *name)
{
    return text_is_among(text_of(name), "seed,run,method,model,plan,variant,scenario,effort");
}

static const char *objective_title(const Results *results)
{
    return phrase("%s%s", capitalized(results->noun), results->is_fraction ? " in %" : "");
}

static double *summary_values(const Results *results, const char *name)
{
    double *values = KEPT(double, results->count);
    for (size_t p = 0; p < results->count; p++)
        values[p] = number_in(results->summary, results->items[p].line, name);
    return values;
}

// NaN for a plan that breaks a rule, which cannot be compared with others.
static double valid_figure(const Results *results, size_t p)
{
    const Result *item = &results->items[p];
    return cell_is(results->summary, item->line, "status", "invalid")
               ? NAN
               : scale_of(results, item) * item->objective;
}

static double *objectives_of(const Results *results)
{
    double *values = KEPT(double, results->count);
    for (size_t p = 0; p < results->count; p++)
        values[p] = scale_of(results, &results->items[p]) * results->items[p].objective;
    return values;
}

static void add_joint_verdict(const Results *results, Section *section)
{
    size_t plans = 0, proven = 0, invalid = 0, judged = 0;
    double widest = 0;
    for (const Result *item = results->items; item < results->items + results->count; item++) {
        const double gap = number_in(results->summary, item->line, "gap");
        if (isnan(item->objective))
            continue;
        plans++;
        proven += cell_is(results->summary, item->line, "status", "optimal");
        invalid += cell_is(results->summary, item->line, "status", "invalid");
        judged += number_in(results->summary, item->line, "broken") == 0;
        widest = fmax(widest, isnan(gap) ? INFINITY : gap);
    }
    if (!results->summary || plans == 0)
        return;
    if (invalid > 0) {
        section->seal = "Not valid";
        section->is_invalid = true;
        section->verdict = phrase("Of %s, %zu %s a rule.", counted(plans, "plan"), invalid,
                                  invalid == 1 ? "breaks" : "break");
        return;
    }
    if (judged == plans) {
        section->seal = "Valid";
        section->verdict = "Each plan was judged as it is, and keeps all the rules.";
        return;
    }
    section->is_proven = proven == plans;
    section->seal = section->is_proven ? "Proven best" : seal_for(widest);
    section->verdict =
        section->is_proven
            ? "Each plan is the best there is for its case."
            : phrase("%s Of %s, %s proven best.",
                     isfinite(widest)
                         ? phrase("No plan can be bettered by more than %s.", gap_percent(widest))
                         : "For some, it is not known how much better a plan could be.",
                     counted(plans, "plan"),
                     proven ? phrase("%zu %s", proven, proven == 1 ? "is" : "are") : "none is");
}

// What the user or the solver put after the columns that every summary has.
static void add_further_columns(const Results *results, Sheet *sheet)
{
    static const char *const TITLES[][2] = {
        {"revenue", "Revenue"},   {"target", "Target"},
        {"pieces", "Pieces"},     {"short", "Short"},
        {"surplus", "Left over"}, {"start_objective", "At the start"},
        {"moves", "Moves"},       {"broken", "Broken rules"},
        {"left_out", "Left out"}, {"idle_sites", "Idle sites"}};
    const Table *summary = results->summary;
    size_t *lines = KEPT(size_t, sheet->rows);
    for (size_t p = 0; p < sheet->rows; p++)
        lines[p] = results->items[p].line;
    for (size_t c = leading_columns(summary); c < summary->header.width; c++) {
        const Text name = text_of(summary->header.names[c]);
        size_t known = 0;
        while (known < LENGTH(TITLES) && !text_is_among(name, TITLES[known][0]))
            known++;
        if (known < LENGTH(TITLES))
            add_numbers(sheet, TITLES[known][1], summary_values(results, name.bytes), AMOUNTS);
        else if (!text_is_among(
                     name, SUMMARY_COLUMNS
                     ",sense,objective_name,distance_unit,broken_rules,start_broken_rules"))
            add_table_column(sheet, summary, c, lines, false);
    }
}

static const char *status_words(const Table *summary, size_t line)
{
    return cell_is(summary, line, "status", "optimal")      ? "proven best"
           : cell_is(summary, line, "status", "infeasible") ? "impossible"
           : cell_is(summary, line, "status", "invalid")    ? "not valid"
           : cell_is(summary, line, "status", "unknown")    ? "none found"
           : line == NONE                                   ? ""
           : number_in(summary, line, "broken") == 0        ? "valid"
                                                            : "best found";
}

// The result with the next smaller k that has a valid plan, or NONE.
static size_t step_before(const Results *results, size_t p)
{
    size_t before = NONE;
    for (size_t other = 0; other < results->count; other++)
        if (results->items[other].k < results->items[p].k && !isnan(valid_figure(results, other)) &&
            (before == NONE || results->items[other].k > results->items[before].k))
            before = other;
    return before;
}

static void add_steps(const Results *results, Sheet *sheet)
{
    double *gains = KEPT(double, sheet->rows), *shares = KEPT(double, sheet->rows);
    for (size_t p = 0; p < sheet->rows; p++) {
        const size_t before = step_before(results, p);
        const double earlier = before == NONE ? NAN : valid_figure(results, before);
        gains[p] = (results->is_maximized ? 1 : -1) * (valid_figure(results, p) - earlier);
        shares[p] = earlier == 0 ? NAN : gains[p] / fabs(earlier);
    }
    add_bars(sheet, results->is_fraction ? "Gain in points" : "Gain", gains, AMOUNTS, 0);
    add_numbers(sheet, "As a share", results->is_fraction ? NULL : shares, PERCENTAGES);
}

static void add_openings(const Results *results, Sheet *sheet)
{
    const char **opens = KEPT(const char *, sheet->rows),
               **closes = KEPT(const char *, sheet->rows);
    for (size_t p = 0; p < sheet->rows; p++) {
        opens[p] = results->items[p].opens ? results->items[p].opens : "";
        closes[p] = results->items[p].closes ? results->items[p].closes : "";
    }
    SheetColumn *const lists[] = {add_texts(sheet, "Opens", opens),
                                  add_texts(sheet, "Closes", closes)};
    for (size_t l = 0; l < LENGTH(lists); l++)
        if (lists[l])
            lists[l]->is_list = true;
}

static Sheet *fill_sheet(const Results *results, bool has_labels, const Detail *detail,
                         Section *section)
{
    Sheet *sheet = begin_sheet(section, NULL, results->count, detail);
    const char **labels = KEPT(const char *, sheet->rows), **gaps = KEPT(const char *, sheet->rows),
               **statuses = KEPT(const char *, sheet->rows);
    double *ks = KEPT(double, sheet->rows), *groups = KEPT(double, sheet->rows);
    bool groups_differ = false;
    for (size_t p = 0; p < sheet->rows; p++) {
        const Result *item = &results->items[p];
        labels[p] = has_labels ? item->label : "";
        ks[p] = item->k;
        groups[p] = item->groups;
        groups_differ = groups_differ || (item->groups != item->k && !isnan(item->groups));
        statuses[p] = item->line == NONE && isnan(item->objective)
                          ? "no plan"
                          : status_words(results->summary, item->line);
        gaps[p] = cell_is(results->summary, item->line, "status", "optimal")
                      ? ""
                      : gap_percent(number_in(results->summary, item->line, "gap"));
    }
    add_texts(sheet, "Case", labels);
    add_numbers(sheet, "k", ks, AMOUNTS);
    add_numbers(sheet, "Groups", groups_differ ? groups : NULL, AMOUNTS);
    if (has_labels) {
        add_bars(sheet, objective_title(results), objectives_of(results), AMOUNTS, 0);
    } else {
        add_numbers(sheet, objective_title(results), objectives_of(results), AMOUNTS);
        add_steps(results, sheet);
    }
    SheetColumn *gap_column = add_texts(sheet, "Within", gaps);
    if (gap_column)
        gap_column->is_numeric = true;
    add_texts(sheet, "Status", statuses);
    if (results->summary)
        add_further_columns(results, sheet);
    add_openings(results, sheet);
    return sheet;
}

static const char *result_words(const Results *results, size_t p)
{
    return phrase("%s with %s", figure_words(results, valid_figure(results, p)),
                  groups_words(results, p));
}

size_t tell_sweep(const Results *results, const Detail *detail, Section *section)
{
    const size_t count = results->count;
    const bool is_max = results->is_maximized;
    const Aim aims[] = {{phrase("Number of %ss", results->group_noun), 1, NONE},
                        {objective_title(results), is_max ? -1 : 1, NONE}};
    double *bounds = summary_values(results, "bound");
    Choices choices = {.aims = aims,
                       .values = {KEPT(double, 2 * count), count, 2},
                       .bounds = bounds,
                       .names = KEPT(const char *, count)};
    for (size_t p = 0; p < count; p++) {
        choices.names[p] = groups_words(results, p);
        vector_at(&choices.values, p)[0] = results->items[p].k;
        vector_at(&choices.values, p)[1] = valid_figure(results, p);
        bounds[p] *= scale_of(results, &results->items[p]);
    }
    settle_front(&choices);
    size_t fewest = NONE, best = NONE;
    for (size_t p = 0; p < count; p++)
        if (choices.is_on_front[p]) {
            const double k = results->items[p].k;
            fewest = fewest == NONE || k < results->items[fewest].k ? p : fewest;
            best = best == NONE || k > results->items[best].k ? p : best;
        }
    if (best == NONE)
        section->headline = isnan(results->items->objective) ? "There is no plan for any k."
                                                             : "There is no valid plan for any k.";
    else if (best == fewest)
        section->headline =
            phrase("The best %s is %s.", results->noun, result_words(results, best));
    else
        section->headline =
            phrase("The %s %s from %s to %s.%s", results->noun, is_max ? "rises" : "falls",
                   result_words(results, fewest), result_words(results, best),
                   choices.knee == NONE ? ""
                                        : phrase(" The curve has its knee at %s; beyond that, the "
                                                 "gains are smaller on the whole.",
                                                 result_words(results, choices.knee)));
    add_joint_verdict(results, section);
    Sheet *sheet = fill_sheet(results, false, detail, section);
    sheet->chosen_row = choices.knee < sheet->rows ? choices.knee + 1 : 0;
    if (detail->marks > 0 && best != NONE)
        add_picture(section, draw_curve(&choices, 1, detail));
    return choices.knee != NONE ? choices.knee : best;
}

// Of those with this k, or with NaN of all. It has no objective unless so many have a valid plan.
static Result total_of(const Results *results, double k, size_t cases)
{
    Result total = {
        .label = "", .k = k, .objective = results->total == SUMMED ? 0 : -INFINITY, .line = NONE};
    for (size_t p = 0; p < results->count; p++) {
        const Result *item = &results->items[p];
        if ((item->k != k && !isnan(k)) || isnan(valid_figure(results, p)))
            continue;
        total.objective = results->total == SUMMED ? total.objective + item->objective
                                                   : fmax(total.objective, item->objective);
        total.groups += item->groups;
        total.whole += item->whole;
        cases--;
    }
    total.objective = cases == 0 && results->total != NO_TOTAL ? total.objective : NAN;
    return total;
}

void tell_total_sweep(const Results *results, size_t cases, const Detail *detail, Report *report)
{
    Result *totals = KEPT(Result, results->count);
    Results sweep = *results;
    sweep.items = totals;
    sweep.summary = NULL;
    sweep.count = 0;
    for (size_t p = 0; p < results->count; p++) {
        const bool is_of_first_case = strcmp(results->items[p].label, results->items->label) == 0;
        totals[sweep.count] = is_of_first_case ? total_of(results, results->items[p].k, cases)
                                               : (Result){.objective = NAN};
        sweep.count += isnan(totals[sweep.count].objective) ? 0 : 1;
    }
    if (sweep.count == 0)
        return;
    Section *section =
        add_section(report, phrase("All %s together", counted(cases, "case")), detail);
    tell_sweep(&sweep, detail, section);
    section->remark = phrase("Each case has up to k %ss.", results->group_noun);
    add_joint_verdict(results, section);
}

static double summary_total(const Results *results, const char *name)
{
    const double *values = summary_values(results, name);
    double total = 0;
    for (size_t p = 0; p < results->count; p++)
        total += isnan(results->items[p].objective) ? 0 : values[p];
    return total;
}

// Of the cases that have a plan.
static void lead_with_total(const Results *results, size_t cases, Section *section)
{
    const Result total = total_of(results, NAN, cases);
    if (isnan(total.objective) || cases == 0)
        return;
    const char *figure = figure_words(results, scale_of(results, &total) * total.objective);
    section->headline =
        joined(phrase("In all, the %s is %s, with %s.", results->noun, figure,
                      counted((size_t)CLAMP(total.groups, 0, 1e15), results->group_noun)),
               section->headline);
    add_fact(section, results->total == SUMMED ? "Grand total" : "Worst of all", figure);
    add_fact(section, "Cases", amount((double)cases));
    add_fact(section, phrase("%ss", capitalized(results->group_noun)), amount(total.groups));
    const double start = summary_total(results, "start_objective");
    if (results->total == SUMMED && isnan(summary_total(results, "broken")) && isfinite(start))
        add_fact(section, "At the start", figure_words(results, scale_of(results, &total) * start));
    static const char *const SUMS[][2] = {{"Rows that move", "moves"},
                                          {"Left out", "left_out"},
                                          {"Revenue", "revenue"},
                                          {"Pieces", "pieces"}};
    for (size_t s = 0; s < LENGTH(SUMS); s++)
        add_fact(section, SUMS[s][0], amount(summary_total(results, SUMS[s][1])));
}

void tell_overview(const Results *results, const Detail *detail, Section *section)
{
    const char **labels = KEPT(const char *, results->count);
    double low = NAN, high = NAN;
    size_t failures = 0;
    for (size_t p = 0; p < results->count; p++) {
        const char *label = results->items[p].label, *value = strstr(label, ": ");
        labels[p] = value ? value + 2 : label;
        failures += isnan(results->items[p].objective) ? 1U : 0U;
        low = fmin(low, valid_figure(results, p));
        high = fmax(high, valid_figure(results, p));
    }
    section->headline =
        isnan(low)
            ? phrase("%s.", counted(results->count, "separate case"))
            : phrase("In the %s, the %s is %s.", counted(results->count, "separate case"),
                     results->noun, span(figure_words(results, low), figure_words(results, high)));
    lead_with_total(results, results->count - failures, section);
    if (failures > 0)
        section->headline =
            phrase("%s There is no plan for %zu of them.", section->headline, failures);
    add_joint_verdict(results, section);
    fill_sheet(results, true, detail, section);
    const Bars bars = {"Case", labels, NULL, results->count};
    const Series series = {.name = objective_title(results), .values = objectives_of(results)};
    if (detail->marks > 0 && !isnan(low))
        add_picture(section, bars.count > 8 && bars.count <= MOST_GAUGES
                                 ? draw_gauges(&bars, &series, 1)
                                 : draw_bars(&bars, &series, 1, NULL));
}
