// The report of a solver's summary.
#include "base/sort.h"
#include "reports.h"
#include "results.h"
#include "section.h"
#include "table/ids.h"
#include "tools/planreport/arena.h"
#include "tools/planreport/draw/bars.h"
#include "tools/planreport/figures.h"
#include "tools/planreport/read/cells.h"
#include "tools/planreport/read/kind.h"
#include "tools/planreport/read/objective.h"
#include "tools/planreport/words.h"
#include "verdict.h"

// These two guess, for a summary that names no objective.
static const char *objective_noun(const Table *summary)
{
    return column_named(summary, "sense") != NONE    ? "total cost"
           : column_named(summary, "target") != NONE ? "largest change"
           : column_named(summary, "pieces") != NONE ? "deviation"
                                                     : "objective";
}

static const char *group_noun(const Table *summary)
{
    return column_named(summary, "target") != NONE   ? "price"
           : column_named(summary, "pieces") != NONE ? "lot type"
                                                     : "group";
}

// A summary that names no objective may be of a greatest distance, or of a sum.
static Total total_of(const Table *summary, const NamedObjective *named)
{
    for (size_t c = 0; c < leading_columns(summary); c++)
        if (is_about_runs(summary->header.names[c]))
            return NO_TOTAL;
    if (named)
        return named->is_worst_case ? WORST_CASE : SUMMED;
    if (column_named(summary, "objective_name") != NONE)
        return NO_TOTAL;
    return column_named(summary, "target") != NONE ? WORST_CASE
           : column_named(summary, "sense") != NONE || column_named(summary, "pieces") != NONE
               ? SUMMED
               : NO_TOTAL;
}

Results results_in_summary(const Table *summary, const size_t *lines, size_t count)
{
    const NamedObjective *named = named_objective(summary);
    const size_t leading = leading_columns(summary), *columns = keep(new_sequence(leading));
    Result *items = KEPT(Result, count);
    for (size_t p = 0; p < count; p++)
        items[p] = (Result){.label = label_of(summary, lines[p], columns, leading),
                            .k = number_in(summary, lines[p], "k"),
                            .groups = number_in(summary, lines[p], "groups"),
                            .objective = number_in(summary, lines[p], "objective"),
                            .line = lines[p]};
    const bool is_maximized = cell_is(summary, *lines, "sense", "max");
    const char *noun = named ? named->noun : objective_noun(summary);
    if (is_maximized)
        noun = named && named->greatest_noun ? named->greatest_noun : "total diversity";
    return (Results){items,
                     count,
                     summary,
                     noun,
                     named ? named->group_noun : group_noun(summary),
                     is_named(named, "relative_offset"),
                     is_maximized,
                     total_of(summary, named)};
}

static void tell_one(const Results *results, const Detail *detail, Section *section)
{
    const Result *item = results->items;
    const Table *summary = results->summary;
    section->headline =
        isnan(item->objective)
            ? "There is no plan."
            : phrase("With %s, the %s is %s.",
                     counted((size_t)fmin(fmax(item->groups, 0), 1e15), results->group_noun),
                     results->noun,
                     results->is_fraction ? percent(item->objective) : amount(item->objective));
    section->headline = joined(section->headline, progress_words(summary, item->line, NULL));
    add_verdict(section, summary, item->line, results->noun);
    static const char *const FACTS[][2] = {{"k", "k"},
                                           {"Objective", "objective"},
                                           {"Revenue", "revenue"},
                                           {"Target", "target"},
                                           {"Pieces", "pieces"}};
    for (size_t f = 0; f < LENGTH(FACTS); f++)
        add_fact(section, FACTS[f][0], amount(number_in(summary, item->line, FACTS[f][1])));
    const double values[] = {number_in(summary, item->line, "start_objective"), item->objective,
                             number_in(summary, item->line, "bound")};
    const char *names[] = {"Starting plan", "This plan", "Proven bound"};
    const size_t first = isnan(values[0]) ? 1U : 0U, end = isnan(values[2]) ? 2U : 3U;
    const Bars bars = {"", names + first, NULL, end - first};
    if (detail->marks > 0 && !isnan(item->objective))
        add_picture(
            section,
            draw_bars(&bars, &(Series){.name = "Objective", .values = values + first}, 1, NULL));
}

Report report_summary(const Table *summary, const Detail *detail)
{
    size_t count = 0;
    const size_t leading = leading_columns(summary),
                 *series_of =
                     keep(number_by_keys(summary, keep(new_sequence(leading)), leading, &count));
    Report report = {.title = count < summary->rows ? "Trade-off" : "Summary"};
    const Results all =
        results_in_summary(summary, keep(new_sequence(summary->rows)), summary->rows);
    if (count > 1 && count == summary->rows) {
        tell_overview(&all, detail, add_section(&report, "", detail));
        return report;
    }
    if (count > 1)
        tell_total_sweep(&all, count, detail, &report);
    Buckets series = buckets_of(series_of, summary->rows, count);
    for (size_t s = 0; s < count; s++) {
        const Results results =
            results_in_summary(summary, bucket_members(&series, s), bucket_size(&series, s));
        Section *section = add_section(&report, results.items->label, detail);
        if (!section)
            break;
        if (results.count == 1)
            tell_one(&results, detail, section);
        else
            tell_sweep(&results, detail, section);
    }
    buckets_free(&series);
    return report;
}
