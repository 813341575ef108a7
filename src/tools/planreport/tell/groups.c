// Plans of grasp-part, capclust and netfac, and any other table with groups.
#include "section.h"
#include "story.h"
#include "tools/planreport/arena.h"
#include "tools/planreport/draw/bars.h"
#include "tools/planreport/draw/gauges.h"
#include "tools/planreport/draw/looks.h"
#include "tools/planreport/draw/map.h"
#include "tools/planreport/figures.h"
#include "tools/planreport/read/cells.h"
#include "tools/planreport/read/names.h"
#include "tools/planreport/read/objective.h"
#include "tools/planreport/read/places.h"
#include "tools/planreport/read/sites.h"
#include "tools/planreport/read/sums.h"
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

static void tell_coverage(const Story *story, const char *farthest)
{
    const Plan *plan = story->plan;
    const Part *part = story->part;
    const Coverage coverage = coverage_of(plan, part);
    const size_t placed = part->count - part->left_out;
    // Rounded down, so that 100% is all.
    const char *share = percent(
        coverage.whole > 0 ? floor(1e3 * coverage.covered / coverage.whole + 1e-9) / 1e3 : 1);
    story->section->headline =
        phrase("%s %s %s of the %s, within %s.", counted(part->group_count, "centre"),
               part->group_count == 1 ? "covers" : "cover", share,
               plan->weights ? "demand" : "rows", farthest);
    add_fact(story->section, "Covered share", share);
    add_fact(
        story->section, "Rows covered",
        phrase("%s of %s", amount((double)placed), amount((double)(placed + coverage.missed))));
    add_fact(story->section, "Demand not reached",
             plan->weights ? amount(coverage.whole - coverage.covered) : NULL);
}

static void tell_sites(const Story *story, const Standings *standings)
{
    const Sites *sites = &story->plan->sites;
    Buffer counts = {0};
    for (Standing standing = KEPT_SITE; standing < STANDINGS; standing++)
        if (standings->counts[standing] > 0)
            buffer_printf(&counts, "%s%s %s", counts.length ? ", " : "",
                          amount((double)standings->counts[standing]), standing_name(standing));
    add_fact(story->section, "Sites", kept_string(&counts));
    const char **closed = KEPT(const char *, sites->ids.count);
    size_t count = 0;
    for (size_t s = 0; s < sites->ids.count; s++)
        if (standings->of_sites[s] == CLOSED_SITE)
            closed[count++] = name_of(dictionary_text(&sites->ids, s));
    if (count > 0)
        story->section->remark = phrase("This plan closes %s.", enumerated(closed, count, 200));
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
    if (is_cover(plan))
        tell_coverage(story, farthest);
    else if (has_alike_groups(plan))
        section->headline =
            phrase("%s in %s of %s, which are made alike by making each as diverse as can be.",
                   counted(placed, "row"), counted(part->group_count, "group"), size_range);
    else if (plan->shapes)
        section->headline = phrase("%s in %s of %s.", counted(placed, "area"),
                                   counted(part->group_count, "district"), size_range);
    else if (has_centers(story) && (plan->places || plan->feature_count < 2))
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
            add_fact(section, capitalized(part->objective),
                     in_unit(amount(objective), objective_unit(story)));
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
             is_cover(plan) ? NULL : amount(loads.sum));
    add_fact(section, "Capacity used",
             percent(loads.sum / tally_of_groups(story, figures->capacities).sum));
    if (plan->kind == FACILITIES)
        section->remark = "Distances are direct, not along the roads. For those, use distmat --net "
                          "with capclust --sites.";
}

// As the sum of a column that is balanced, and which is the demand too.
static bool are_loads_shown_twice(const Story *story, const Figures *figures)
{
    const Plan *plan = story->plan;
    for (const Sum *sum = plan->sums; sum < plan->sums + plan->sum_count; sum++)
        if (plan->weights && !is_listed_anyway(plan, sum) && sum->column == plan->weight_column)
            return isnan(tally_of_groups(story, figures->capacities).high);
    return false;
}

static void add_centers(const Story *story, const Standings *standings, Sheet *sheet)
{
    const Plan *plan = story->plan;
    const size_t facility = column_named(plan->groups, "facility");
    const char **names = KEPT(const char *, sheet->rows),
               **places = KEPT(const char *, sheet->rows),
               **states = KEPT(const char *, sheet->rows);
    for (size_t g = 0; g < sheet->rows; g++) {
        const Group *group = &story->part->groups[g];
        const double x = trait_of(plan, group, "center_x"), y = trait_of(plan, group, "center_y");
        const size_t median = median_of(plan, group);
        names[g] = median != NONE ? row_name(plan, median)
                   : plan->kind == TERRITORIES
                       ? cell_name(plan->table, *group->rows, trait_column(plan))
                   : facility != NONE ? cell_name(plan->groups, group->line, facility)
                                      : "";
        names[g] = median == NONE && strcmp(names[g], group->name) == 0 ? "" : names[g];
        states[g] =
            standings->of_groups[g] == OPEN_SITE ? "" : standing_name(standings->of_groups[g]);
        places[g] = plan->kind != FACILITIES ? ""
                    : plan->is_in_degrees    ? phrase("%.5f, %.5f", y, x)
                                             : phrase("%.7g, %.7g", x, y);
    }
    add_texts(sheet, plan->kind == FACILITIES ? "Facility" : "Centre", names);
    add_texts(sheet, "Site", states);
    add_texts(sheet, plan->is_in_degrees ? "Lat, lon" : "At x, y", places);
}

static void fill_sheet(const Story *story, const Figures *figures, const Standings *standings)
{
    const Plan *plan = story->plan;
    Sheet *sheet = begin_sheet(story->section, NULL, story->part->group_count, story->detail);
    add_texts(sheet, "Group", group_names(story));
    add_centers(story, standings, sheet);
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
    } else if (!are_loads_shown_twice(story, figures)) {
        add_bars(sheet, "Load", figures->loads, AMOUNTS, 0);
    }
    add_sums(story, sheet);
    add_numbers(sheet, "Mean distance", figures->means, AMOUNTS);
    add_numbers(sheet, "Largest distance", figures->farthest, AMOUNTS);
    if (plan->kind == DIVISIONS)
        add_bars(sheet, has_alike_groups(plan) ? "Diversity" : "Cost", figures->costs, AMOUNTS, 0);
    else
        add_numbers(sheet, "Cost", figures->costs, AMOUNTS);
    add_numbers(sheet, "Diameter", listed_values(story, "diameter"), AMOUNTS);
    add_members(story, sheet);
}

static bool has_unit_loads(const Story *story, const Figures *figures)
{
    return memcmp(figures->loads, figures->sizes,
                  story->part->group_count * sizeof *figures->loads) == 0;
}

// The load or the size, each sum, and if that leaves room, the cost.
static Series *series_to_draw(const Story *story, const Figures *figures, size_t *count)
{
    const Plan *plan = story->plan;
    Series *series = KEPT(Series, plan->sum_count + 2);
    bool has_load = are_loads_shown_twice(story, figures);
    for (size_t s = 0; s < plan->sum_count; s++)
        has_load = has_load || is_load(plan, &plan->sums[s]);
    if (!has_load && !isnan(*figures->loads))
        series[(*count)++] = (Series){"Load", figures->loads, figures->capacities, NULL,
                                      plan->weights || has_unit_loads(story, figures)
                                          ? sums_before(story, plan->weights)
                                          : NULL};
    else if (plan->sum_count == 0 &&
             ((!plan->places && !(has_alike_groups(plan) && plan->feature_count > 1)) ||
              moved_rows(story->plan, story->part) > 0))
        series[(*count)++] = (Series){"Size", figures->sizes, .before = sums_before(story, NULL)};
    for (size_t s = 0; s < plan->sum_count; s++)
        series[(*count)++] = series_of_sum(story, &plan->sums[s]);
    if (*count == 1 && plan->kind != PLAIN)
        series[(*count)++] = isnan(*figures->costs) || is_cover(plan)
                                 ? (Series){.name = "Largest distance", .values = figures->farthest}
                                 : (Series){.name = has_alike_groups(plan) ? "Diversity" : "Cost",
                                            .values = figures->costs};
    return series;
}

// Upright bars have room only for short names.
static void add_charts(const Story *story, const Figures *figures, const Look *looks)
{
    const Bars bars = {"Group", group_names(story), looks, story->part->group_count};
    size_t count = 0, longest = 0;
    const Series *series = series_to_draw(story, figures, &count);
    for (size_t g = 0; g < bars.count; g++)
        longest = MAX(longest, character_count(bars.names[g]));
    const bool has_gauges = bars.count <= MOST_GAUGES &&
                            (longest > 2 || story->plan->sum_count > 0 || story->part->start),
               has_limits = story->plan->sum_count > 0 ||
                            !isnan(tally_of_groups(story, figures->capacities).high);
    const size_t across = has_gauges && count != 4 ? GAUGES_ACROSS : 2;
    for (size_t first = 0; first < count; first += across)
        add_picture(
            story->section,
            has_gauges ? draw_gauges(&bars, series + first, MIN(across, count - first))
                       : draw_bars(&bars, series + first, MIN(across, count - first),
                                   has_limits ? "Dark lines are the limits of the groups." : NULL));
}

static void add_maps(const Story *story, const Look *looks)
{
    const Plan *plan = story->plan;
    const Part *part = story->part, *start = part->start;
    Scene scene = {MAP_AFTER, plan, part, looks, sheet_hints(story)};
    if (moved_rows(story->plan, story->part) > 0) {
        const char **hints = KEPT(const char *, start->group_count);
        for (size_t g = 0; g < start->group_count; g++)
            hints[g] = phrase("Group %s\nSize: %s", start->groups[g].name,
                              amount((double)start->groups[g].count));
        add_picture(story->section, draw_map(&(Scene){MAP_BEFORE, plan, part,
                                                      looks_of_start(plan, part, looks), hints},
                                             story->detail));
        add_picture(story->section, draw_map(&scene, story->detail));
    }
    scene.kind = WHOLE_MAP;
    add_picture(story->section, draw_map(&scene, story->detail));
}

void tell_groups(const Story *story)
{
    const Figures figures = figures_of(story);
    const Standings standings = standings_of(story->plan, story->part);
    tell_result(story, &figures);
    tell_sites(story, &standings);
    fill_sheet(story, &figures, &standings);
    if (story->detail->marks > 0) {
        story->section->sheets->looks = looks_of(story->plan, story->part);
        if (story->plan->places)
            add_maps(story, story->section->sheets->looks);
    }
    tell_features(story);
    if (story->detail->marks > 0)
        add_charts(story, &figures, story->section->sheets->looks);
}
