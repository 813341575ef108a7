// Plans of grasp-part, capclust and netfac, and any other table with groups.
#include "section.h"
#include "story.h"
#include "tools/planreport/arena.h"
#include "tools/planreport/draw/bars.h"
#include "tools/planreport/draw/map.h"
#include "tools/planreport/figures.h"
#include "tools/planreport/read/cells.h"
#include "tools/planreport/read/objective.h"
#include "tools/planreport/read/places.h"
#include "tools/planreport/words.h"

// An entry for each group; NaN where it is not known.
typedef struct {
    const double *sizes, *capacities;
    double *loads, *fills, *costs, *means, *farthest;
} Figures;

static bool has_centers(const Story *story)
{
    const size_t trait = trait_column(story->plan);
    return trait != NONE && !table_is_blank(story->plan->table, *story->part->groups->rows, trait);
}

static Figures figures_of(const Story *story)
{
    const Plan *plan = story->plan;
    const size_t count = story->part->group_count;
    const Statistics *tallies = group_tallies(story, plan->costs);
    const bool has_distances = plan->kind == TERRITORIES || plan->kind == FACILITIES;
    const bool has_means = has_distances && !has_diameters(plan, story->part);
    const Figures figures = {.sizes = group_sizes(story),
                             .capacities = listed_values(story, "capacity"),
                             .loads = listed_values(story, "load"),
                             .fills = KEPT(double, count),
                             .costs = listed_values(story, "cost"),
                             .means = KEPT(double, count),
                             .farthest = KEPT(double, count)};
    for (size_t g = 0; g < count; g++) {
        if (isnan(figures.loads[g]) && plan->weights)
            figures.loads[g] = tallies[g].weight;
        if (plan->kind == DIVISIONS)
            figures.costs[g] = tallies[g].sum;
        figures.fills[g] = figures.loads[g] / figures.capacities[g];
        figures.means[g] = has_means ? tallies[g].sum / figures.sizes[g] : NAN;
        figures.farthest[g] = has_distances ? tallies[g].high : NAN;
    }
    // Loads that only count the rows, against no limit, say nothing new.
    bool are_news = false;
    for (size_t g = 0; g < count; g++)
        are_news = are_news || figures.loads[g] != figures.sizes[g] || !isnan(figures.fills[g]);
    for (size_t g = 0; g < count && !are_news; g++)
        figures.loads[g] = NAN;
    return figures;
}

static Statistics tally_of_groups(const Story *story, const double *values)
{
    Statistics statistics = {.low = NAN, .high = NAN};
    for (size_t g = 0; g < story->part->group_count; g++)
        statistics = (Statistics){.sum = statistics.sum + values[g],
                                  .low = fmin(statistics.low, values[g]),
                                  .high = fmax(statistics.high, values[g])};
    return statistics;
}

static void tell_result(const Story *story, const Figures *figures)
{
    const Plan *plan = story->plan;
    const Part *part = story->part;
    Section *section = story->section;
    const size_t placed = part->count - part->left_out;
    const Statistics costs = statistics_of(plan, plan->costs, part->rows, part->count),
                     sizes = tally_of_groups(story, figures->sizes),
                     loads = tally_of_groups(story, figures->loads);
    const char *size_range = span(amount(sizes.low), amount(sizes.high)),
               *mean = in_unit(amount(costs.sum / (double)placed), plan->unit),
               *farthest = in_unit(amount(costs.high), plan->unit),
               *grouped = phrase("%s in %s of %s", counted(placed, plan->places ? "place" : "row"),
                                 counted(part->group_count, "group"), size_range);
    const bool is_worst = is_worst_case(plan, part);
    if (has_centers(story))
        section->headline =
            phrase("%s %s %s, at a %s distance of %s.",
                   counted(part->group_count, plan->kind == FACILITIES ? "facility" : "centre"),
                   part->group_count == 1 ? "serves" : "serve", counted(placed, "customer"),
                   is_worst ? "largest" : "mean", is_worst ? farthest : mean);
    else if (plan->kind == TERRITORIES && !is_worst)
        section->headline =
            phrase("%s, at a mean distance of %s from their group's middle.", grouped, mean);
    else if (plan->kind == TERRITORIES)
        section->headline = phrase("%s, with a largest distance of %s.", grouped, farthest);
    else if (plan->kind == DIVISIONS)
        section->headline = phrase("%s, at a %s of %s.", grouped, usual_measure(plan, part).name,
                                   in_unit(amount(costs.sum), plan->unit));
    else
        section->headline = phrase("%s.", grouped);

    const double objective = number_in(plan->summary, part->line, "objective");
    if (plan->kind == DIVISIONS) {
        double pairs = 0;
        for (size_t g = 0; g < part->group_count; g++)
            pairs += figures->sizes[g] * (figures->sizes[g] - 1);
        add_fact(section, capitalized(usual_measure(plan, part).name),
                 in_unit(amount(costs.sum), plan->unit));
        add_fact(section, "Mean for a pair in a group",
                 in_unit(amount(costs.sum / pairs), plan->unit));
        add_fact(section, "Widest group",
                 in_unit(amount(tally_of_groups(story, listed_values(story, "diameter")).high),
                         plan->unit));
    } else if (plan->kind != PLAIN) {
        if (plan->summary && !is_worst)
            add_fact(section, capitalized(part->objective), amount(objective));
        add_fact(section, "Largest distance", farthest);
    }
    add_fact(section, "Cost of moves and penalties",
             amount(number_in(plan->summary, part->line, "rule_cost")));
    add_fact(section, "Group size", size_range);
    // Without the groups, the loads are a guess by a column's name, so that is shown.
    add_fact(section,
             plan->groups || !plan->weights
                 ? "Demand"
                 : phrase("Total %s", column_name(plan->table, plan->weight_column)),
             amount(loads.sum));
    add_fact(section, "Capacity used",
             percent(loads.sum / tally_of_groups(story, figures->capacities).sum));
    add_fact(section, "Left out", part->left_out ? amount((double)part->left_out) : NULL);
    if (plan->kind == FACILITIES)
        section->remark = "Distances are direct, not along the roads. For those, use distmat --net "
                          "with capclust --sites.";
}

static void add_centers(const Story *story, Sheet *sheet)
{
    const Plan *plan = story->plan;
    const size_t facility = column_named(plan->groups, "facility");
    const char **names = KEPT(const char *, sheet->rows),
               **places = KEPT(const char *, sheet->rows);
    for (size_t g = 0; g < sheet->rows; g++) {
        const Group *group = &story->part->groups[g];
        const double x = trait_of(plan, group, "center_x"), y = trait_of(plan, group, "center_y");
        const size_t median = median_of(plan, group);
        names[g] = median != NONE ? row_name(plan, median)
                   : plan->kind == TERRITORIES
                       ? cell_name(plan->table, *group->rows, trait_column(plan))
                   : facility != NONE ? cell_name(plan->groups, group->line, facility)
                                      : "";
        names[g] = facility != NONE && strcmp(names[g], group->name) == 0 ? "" : names[g];
        places[g] = plan->kind != FACILITIES ? ""
                    : plan->is_in_degrees    ? phrase("%.5f, %.5f", y, x)
                                             : phrase("%.7g, %.7g", x, y);
    }
    add_texts(sheet, plan->kind == FACILITIES ? "Facility" : "Centre", names);
    add_texts(sheet, plan->is_in_degrees ? "Lat, lon" : "At x, y", places);
}

static void fill_sheet(const Story *story, const Figures *figures)
{
    const Plan *plan = story->plan;
    Sheet *sheet = begin_sheet(story->section, story->part->group_count, story->detail);
    add_texts(sheet, "Group", group_names(story));
    add_centers(story, sheet);
    const bool has_loads = !isnan(*figures->loads),
               has_fills = !isnan(tally_of_groups(story, figures->fills).high);
    if (plan->kind == DIVISIONS || has_loads)
        add_numbers(sheet, "Size", figures->sizes, AMOUNTS);
    else
        add_bars(sheet, "Size", figures->sizes, AMOUNTS, 0);
    if (has_fills) {
        add_numbers(sheet, "Load", figures->loads, AMOUNTS);
        add_numbers(sheet, "Capacity", figures->capacities, AMOUNTS);
        add_bars(sheet, "Used", figures->fills, PERCENTAGES, 1);
    } else {
        add_bars(sheet, "Load", figures->loads, AMOUNTS, 0);
    }
    add_numbers(sheet, "Mean distance", figures->means, AMOUNTS);
    add_numbers(sheet, "Largest distance", figures->farthest, AMOUNTS);
    if (plan->kind == DIVISIONS)
        add_bars(sheet, "Cost", figures->costs, AMOUNTS, 0);
    else
        add_numbers(sheet, "Cost", figures->costs, AMOUNTS);
    add_numbers(sheet, "Diameter", listed_values(story, "diameter"), AMOUNTS);
    add_members(story);
}

static void add_charts(const Story *story, const Figures *figures, const Look *looks)
{
    const Bars bars = {"Group", group_names(story), looks, story->part->group_count};
    const bool has_loads = !isnan(*figures->loads), has_costs = !isnan(*figures->costs),
               has_limits = !isnan(tally_of_groups(story, figures->capacities).high);
    const Series series[] = {has_loads ? (Series){"Load", figures->loads, figures->capacities}
                                       : (Series){"Size", figures->sizes, NULL},
                             has_costs ? (Series){"Cost", figures->costs, NULL}
                                       : (Series){"Largest distance", figures->farthest, NULL}};
    if (!story->plan->places || has_loads)
        add_picture(story->section,
                    draw_bars(&bars, series, story->plan->kind == PLAIN ? 1 : 2,
                              has_limits ? "The line over a load is the group's capacity." : NULL));
}

void tell_groups(const Story *story)
{
    const Figures figures = figures_of(story);
    tell_result(story, &figures);
    fill_sheet(story, &figures);
    if (story->detail->marks == 0)
        return;
    story->section->sheet.looks = looks_of(story->plan, story->part);
    const Look *looks = story->section->sheet.looks;
    if (story->plan->places)
        add_picture(story->section,
                    draw_map(story->plan, story->part, looks, sheet_hints(story), story->detail));
    add_charts(story, &figures, looks);
}
