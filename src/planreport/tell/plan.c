// The report of a plan: a section for each part, after an overview if there are several.
#include "problems.h"
#include "reports.h"
#include "story.h"
#include "verdict.h"

// Of a longer sweep, only the plan at the knee is shown.
enum { SHORT_SWEEP = 4 };

static const struct {
    const char *title, *noun, *noun_without_summary;
    void (*tell)(const Story *story);
} KINDS[] = {
    [PLAIN] = {"Groups", "objective", "number of rows", tell_groups},
    [DIVISIONS] = {"Groups", "total cost", "total cost", tell_groups},
    [TERRITORIES] = {"Territories", "objective", "sum of distances", tell_groups},
    [FACILITIES] = {"Facilities", "objective", "sum of demand times distance", tell_groups},
    [PRICES] = {"Price bands", "largest change", "largest change", tell_prices},
    [LOTS] = {"Pre-packs", "deviation", "deviation", tell_lots},
};

static double measure_of(const Plan *plan, const Part *part)
{
    const Tally costs = tally_of(plan, plan->costs, part->rows, part->count);
    return plan->summary               ? number_in(plan->summary, part->line, "objective")
           : part->group_count == 0    ? NAN
           : plan->kind == PLAIN       ? (double)part->count
           : plan->kind == TERRITORIES ? costs.sum
           : plan->kind == FACILITIES  ? costs.weighted_sum
                                       : objective_of(plan, part);
}

static Problems problems_of(const Plan *plan, const Part *parts, size_t count)
{
    Problem *items = KEPT(Problem, count);
    for (size_t p = 0; p < count; p++)
        items[p] = (Problem){parts[p].label, parts[p].k,
                             parts[p].group_count ? (double)parts[p].group_count : NAN,
                             measure_of(plan, &parts[p]), parts[p].line};
    return (Problems){items, count, plan->summary,
                      plan->summary ? KINDS[plan->kind].noun
                                    : KINDS[plan->kind].noun_without_summary};
}

static void tell_part(Report *report, const Plan *plan, const Part *part, const Detail *detail)
{
    const char *heading = isnan(part->k) ? part->label
                                         : phrase("%s%sThe plan for %s", part->label,
                                                  *part->label ? ". " : "", groups_words(part->k));
    const Story story = {plan, part, detail, add_section(report, heading, detail)};
    if (!story.section)
        return;
    if (part->group_count > 0)
        KINDS[plan->kind].tell(&story);
    else
        story.section->headline = phrase("There is no plan for %s.", counted(part->count, "row"));
    if (plan->summary)
        add_verdict(story.section, plan->summary, part->line, KINDS[plan->kind].noun);
}

static void tell_series(Report *report, const Plan *plan, const Part *parts, size_t count,
                        const Detail *detail)
{
    size_t chosen = NONE;
    Section *section = count > 1 ? add_section(report, parts->label, detail) : NULL;
    if (section) {
        const Problems problems = problems_of(plan, parts, count);
        chosen = tell_sweep(&problems, detail, section);
    }
    for (size_t p = 0; p < count; p++)
        if (count <= SHORT_SWEEP || p == chosen)
            tell_part(report, plan, &parts[p], detail);
}

Report report_plan(const Plan *plan, const Detail *detail)
{
    Report report = {.title = KINDS[plan->kind].title};
    if (plan->series_count > 1 && plan->series_count == plan->part_count) {
        const Problems problems = problems_of(plan, plan->parts, plan->part_count);
        tell_overview(&problems, detail, add_section(&report, "", detail));
    }
    for (size_t first = 0, end = 0; first < plan->part_count; first = end) {
        while (end < plan->part_count && plan->parts[end].series == plan->parts[first].series)
            end++;
        tell_series(&report, plan, plan->parts + first, end - first, detail);
    }
    return report;
}
