// The report of a plan: a section for each part, after an overview if there are several.
#include "reports.h"
#include "results.h"
#include "section.h"
#include "story.h"
#include "tools/planreport/arena.h"
#include "tools/planreport/figures.h"
#include "tools/planreport/read/cells.h"
#include "tools/planreport/read/objective.h"
#include "tools/planreport/words.h"
#include "verdict.h"

// Of a longer sweep, only the plan at the knee is shown.
enum { SHORT_SWEEP = 4 };

static const struct {
    const char *title, *group_noun;
    void (*tell)(const Story *story);
    const char *caveat; // for a sweep with no summary
} KINDS[] = {
    [PLAIN] = {"Groups", "group", tell_groups, NULL},
    [DIVISIONS] = {"Groups", "group", tell_groups, "This assumes that less is better."},
    [TERRITORIES] = {"Territories", "group", tell_groups,
                     "The solver may have counted demand or further costs too."},
    [FACILITIES] = {"Facilities", "site", tell_groups,
                    "The solver may have counted further costs too."},
    [PRICES] = {"Price bands", "price", tell_prices, NULL},
    [LOTS] = {"Pre-packs", "lot type", tell_lots, NULL},
};

static Measure measure_of(const Plan *plan, const Part *part)
{
    return plan->summary
               ? (Measure){part->objective, number_in(plan->summary, part->line, "objective")}
               : usual_measure(plan, part);
}

static Results results_of(const Plan *plan, const Part *parts, size_t count)
{
    Result *items = KEPT(Result, count);
    const Part *largest = parts; // which shows best what was measured
    for (size_t p = 0; p < count; p++) {
        items[p] = (Result){parts[p].label, parts[p].k,
                            parts[p].group_count ? (double)parts[p].group_count : NAN,
                            measure_of(plan, &parts[p]).value, parts[p].line};
        largest = parts[p].count - parts[p].left_out > largest->count - largest->left_out
                      ? &parts[p]
                      : largest;
    }
    return (Results){items,
                     count,
                     plan->summary,
                     measure_of(plan, largest).name,
                     KINDS[plan->kind].group_noun,
                     plan->has_relative_offsets ? 100 : 1};
}

static void tell_part(Report *report, const Plan *plan, const Part *part, const Detail *detail)
{
    const char *heading = isnan(part->k) ? part->label
                                         : phrase("%s%sThe plan for k = %s", part->label,
                                                  *part->label ? ". " : "", amount(part->k));
    const Story story = {plan, part, detail, add_section(report, heading, detail)};
    if (!story.section)
        return;
    if (part->group_count > 0)
        KINDS[plan->kind].tell(&story);
    else
        story.section->headline = phrase("There is no plan for %s.", counted(part->count, "row"));
    if (plan->summary)
        add_verdict(story.section, plan->summary, part->line, part->objective);
}

static void tell_series(Report *report, const Plan *plan, const Part *parts, size_t count,
                        const Detail *detail)
{
    size_t chosen = NONE;
    Section *section = count > 1 ? add_section(report, parts->label, detail) : NULL;
    if (section) {
        const Results results = results_of(plan, parts, count);
        chosen = tell_sweep(&results, detail, section);
        if (!plan->summary)
            section->verdict = KINDS[plan->kind].caveat;
        if (parts->failed_ks)
            section->headline =
                phrase("%s There is no plan for k = %s.", section->headline, parts->failed_ks);
    }
    for (size_t p = 0; p < count; p++)
        if (count <= SHORT_SWEEP || p == chosen)
            tell_part(report, plan, &parts[p], detail);
}

Report report_plan(const Plan *plan, const Detail *detail)
{
    Report report = {.title = KINDS[plan->kind].title, .doubt = plan->doubt};
    if (plan->series_count > 1 && plan->series_count == plan->part_count) {
        const Results results = results_of(plan, plan->parts, plan->part_count);
        tell_overview(&results, detail, add_section(&report, "", detail));
    }
    for (size_t first = 0, end = 0; first < plan->part_count; first = end) {
        while (end < plan->part_count && plan->parts[end].series == plan->parts[first].series)
            end++;
        tell_series(&report, plan, plan->parts + first, end - first, detail);
    }
    return report;
}
