// Plans of kcenter-line.
#include "section.h"
#include "story.h"
#include "tools/planreport/arena.h"
#include "tools/planreport/draw/bands.h"
#include "tools/planreport/figures.h"
#include "tools/planreport/read/cells.h"
#include "tools/planreport/read/objective.h"
#include "tools/planreport/words.h"

static const char *change_name(const Plan *plan, double offset)
{
    return plan->has_relative_offsets ? percent(offset) : price(offset);
}

// The solver's weights may have had another name than ours. A summary settles that.
static bool knows_weights(const Story *story, double new_revenue)
{
    const double listed = number_in(story->plan->summary, story->part->line, "revenue");
    return isnan(listed) ? story->plan->weights != NULL : agrees(listed, new_revenue);
}

static void tell_result(const Story *story, double new_revenue, bool has_revenue)
{
    const Plan *plan = story->plan;
    const Part *part = story->part;
    Section *section = story->section;
    const double old_revenue =
                     statistics_of(plan, plan->old_prices, part->rows, part->count).weighted_sum,
                 growth = has_revenue ? new_revenue / old_revenue - 1 : NAN;
    const char *largest = in_unit(change_name(plan, usual_measure(plan, part).value),
                                  plan->has_relative_offsets ? NULL : plan->unit);
    section->headline = phrase(
        "%s for %s, with a largest change of %s.%s", counted(part->group_count, "price"),
        counted(part->count, "article"), largest,
        !isfinite(growth)     ? ""
        : fabs(growth) < 5e-5 ? " At the same quantities, revenue stays the same."
                              : phrase(" At the same quantities, revenue %s by %s.",
                                       growth > 0 ? "rises" : "falls", percent(fabs(growth))));
    size_t rises = 0, falls = 0;
    for (size_t r = 0; r < part->count; r++) {
        rises += plan->costs[part->rows[r]] > 0;
        falls += plan->costs[part->rows[r]] < 0;
    }
    add_fact(section, "Largest change", largest);
    add_fact(section, "Prices up", amount((double)rises));
    add_fact(section, "Prices down", amount((double)falls));
    add_fact(section, "Revenue today",
             in_unit(amount(has_revenue ? old_revenue : NAN), plan->unit));
    add_fact(
        section, "New revenue",
        in_unit(amount(has_revenue ? new_revenue : number_in(plan->summary, part->line, "revenue")),
                plan->unit));
    const double target = number_in(plan->summary, part->line, "target");
    add_fact(section, "Target", target > 0 ? in_unit(amount(target), plan->unit) : NULL);
}

void tell_prices(const Story *story)
{
    const Plan *plan = story->plan;
    const size_t count = story->part->group_count;
    const Statistics *old = group_tallies(story, plan->old_prices),
                     *offsets = group_tallies(story, plan->costs);
    double *new_prices = KEPT(double, count), *revenues = listed_values(story, "revenue"),
           new_revenue = 0;
    for (size_t g = 0; g < count; g++) {
        new_prices[g] = trait_of(plan, &story->part->groups[g], "new_price");
        new_revenue += new_prices[g] * old[g].weight;
    }
    const bool has_revenue = knows_weights(story, new_revenue);
    tell_result(story, new_revenue, has_revenue);

    Sheet *sheet = begin_sheet(story->section, NULL, count, story->detail);
    const char **ranges = KEPT(const char *, count), **changes = KEPT(const char *, count);
    for (size_t g = 0; g < sheet->rows; g++) {
        ranges[g] = span(price(old[g].low), price(old[g].high));
        changes[g] = span(with_sign(change_name(plan, offsets[g].low)),
                          with_sign(change_name(plan, offsets[g].high)));
        if (isnan(revenues[g]) && has_revenue)
            revenues[g] = new_prices[g] * old[g].weight;
    }
    add_texts(sheet, "Band", group_names(story));
    add_numbers(sheet, "New price", new_prices, PRICES_AS_THEY_ARE);
    add_texts(sheet, "Old prices", ranges);
    add_texts(sheet, "Change", changes);
    add_bars(sheet, "Articles", group_sizes(story), AMOUNTS, 0);
    add_bars(sheet, "Revenue", revenues, AMOUNTS, 0);
    add_sums(story, sheet);
    add_members(story, sheet);
    if (story->detail->marks > 0)
        add_picture(story->section,
                    draw_bands(plan, story->part, sheet_hints(story), story->detail));
}
