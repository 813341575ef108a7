// The report of a plan: a section for each part, after an overview if there are several.
#include "reports.h"
#include "results.h"
#include "section.h"
#include "story.h"
#include "tools/planreport/arena.h"
#include "tools/planreport/figures.h"
#include "tools/planreport/read/cells.h"
#include "tools/planreport/read/objective.h"
#include "tools/planreport/read/sites.h"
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

static const char *title_of(const Plan *plan)
{
    const bool has_clusters =
        plan->kind == TERRITORIES && plan->sites.ids.count == 0 &&
        (is_named(plan->objective, "kmeans") || (!plan->places && plan->feature_count >= 2));
    return is_cover(plan)           ? "Coverage"
           : has_alike_groups(plan) ? "Alike groups"
           : plan->shapes           ? "Districts"
           : has_clusters           ? "Clusters"
                                    : KINDS[plan->kind].title;
}

static Total total_of(const Plan *plan, const Part *largest)
{
    for (size_t c = 0; c < plan->by_count; c++)
        if (is_about_runs(plan->table->header.names[plan->by_columns[c]]))
            return NO_TOTAL;
    return is_worst_case(plan, largest) ? WORST_CASE : SUMMED;
}

static Results results_of(const Plan *plan, const Part *parts, size_t count)
{
    Result *items = KEPT(Result, count);
    const Part *largest = parts; // which shows best what was measured
    const bool has_shares = is_cover(plan) && is_maximized(plan);
    for (size_t p = 0; p < count; p++) {
        items[p] = (Result){.label = parts[p].label,
                            .k = parts[p].k,
                            .groups = parts[p].group_count ? (double)parts[p].group_count : NAN,
                            .objective = measure_of(plan, &parts[p]).value,
                            .line = parts[p].line,
                            .whole = has_shares ? coverage_of(plan, &parts[p]).whole : 0};
        if (count > 1 && parts[count - 1].series == parts->series) {
            items[p].opens = centers_only_in(plan, &parts[p], p > 0 ? &parts[p - 1] : NULL);
            items[p].closes = p > 0 ? centers_only_in(plan, &parts[p - 1], &parts[p]) : NULL;
        }
        largest = parts[p].count - parts[p].left_out > largest->count - largest->left_out
                      ? &parts[p]
                      : largest;
    }
    return (Results){items,
                     count,
                     plan->summary,
                     has_shares ? "covered share" : measure_of(plan, largest).name,
                     is_cover(plan) ? "centre" : KINDS[plan->kind].group_noun,
                     has_shares || plan->has_relative_offsets,
                     is_maximized(plan),
                     total_of(plan, largest)};
}

static void tell_plan(const Story *story)
{
    KINDS[story->plan->kind].tell(story);
    tell_changes(story);
    tell_categories(story);
    tell_left_out(story);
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
        tell_plan(&story);
    else
        story.section->headline = phrase("There is no plan for %s.", counted(part->count, "row"));
    if (plan->summary)
        add_verdict(story.section, plan->summary, part->line, part->objective);
    // What a plan breaks comes before all else.
    Section *section = story.section;
    if (section->is_invalid) {
        section->remark = joined(section->headline, section->remark);
        section->headline = "As it is, this plan does not keep the rules.";
    }
}

static void tell_series(Report *report, const Plan *plan, const Part *parts, size_t count,
                        const Detail *detail)
{
    size_t chosen = NONE;
    Section *section = count > 1 ? add_section(report, parts->label, detail) : NULL;
    if (section) {
        const Results results = results_of(plan, parts, count);
        chosen = tell_sweep(&results, detail, section);
        if (!plan->summary && !is_cover(plan))
            section->verdict = KINDS[plan->kind].caveat;
        if (parts->failed_ks)
            section->headline =
                phrase("%s There is no plan for k = %s.", section->headline, parts->failed_ks);
    }
    for (size_t p = 0; p < count; p++)
        if (plan->chosen_k ? parts[p].k == (double)plan->chosen_k
                           : count <= SHORT_SWEEP || p == chosen)
            tell_part(report, plan, &parts[p], detail);
}

Report report_plan(const Plan *plan, const Detail *detail)
{
    Report report = {.title = title_of(plan), .doubt = plan->doubt};
    if (plan->series_count > 1) {
        const Results results = results_of(plan, plan->parts, plan->part_count);
        if (plan->series_count == plan->part_count)
            tell_overview(&results, detail, add_section(&report, "", detail));
        else
            tell_total_sweep(&results, plan->series_count, detail, &report);
    }
    for (size_t first = 0, end = 0; first < plan->part_count; first = end) {
        while (end < plan->part_count && plan->parts[end].series == plan->parts[first].series)
            end++;
        tell_series(&report, plan, plan->parts + first, end - first, detail);
    }
    return report;
}
