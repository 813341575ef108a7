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

static Results results_of(const Table *summary, const NamedObjective *named, const size_t *lines,
                          size_t count)
{
    const size_t leading = leading_columns(summary), *columns = keep(new_sequence(leading));
    Result *items = KEPT(Result, count);
    for (size_t p = 0; p < count; p++)
        items[p] =
            (Result){label_of(summary, lines[p], columns, leading),
                     number_in(summary, lines[p], "k"), number_in(summary, lines[p], "groups"),
                     number_in(summary, lines[p], "objective"), lines[p]};
    const char *noun = named ? named->noun : objective_noun(summary);
    if (cell_is(summary, 0, "sense", "max"))
        noun = named && named->greatest_noun ? named->greatest_noun : "total diversity";
    return (Results){items,
                     count,
                     summary,
                     noun,
                     named ? named->group_noun : group_noun(summary),
                     is_named(named, "relative_offset") ? 100 : 1};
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
                     results->scale == 1 ? amount(item->objective) : percent(item->objective));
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
        add_picture(section,
                    draw_bars(&bars, &(Series){"Objective", values + first, NULL}, 1, NULL));
}

Report report_summary(const Table *summary, const Detail *detail)
{
    size_t count = 0;
    const size_t leading = leading_columns(summary),
                 *series_of =
                     keep(number_by_keys(summary, keep(new_sequence(leading)), leading, &count));
    const NamedObjective *named = named_objective(summary);
    Report report = {.title = count < summary->rows ? "Trade-off" : "Summary"};
    if (count > 1 && count == summary->rows) {
        const Results results = results_of(summary, named, keep(new_sequence(count)), count);
        tell_overview(&results, detail, add_section(&report, "", detail));
        return report;
    }
    Buckets series = buckets_of(series_of, summary->rows, count);
    for (size_t s = 0; s < count; s++) {
        const Results results =
            results_of(summary, named, bucket_members(&series, s), bucket_size(&series, s));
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
