#include "objective.h"

#include "cells.h"
#include "kind.h"
#include "tools/planreport/arena.h"

static const char DISTANCE[] = "total distance", WEIGHTED[] = "total of demand times distance",
                  SQUARES[] = "sum of squared distances", COVERED[] = "covered demand";

static const NamedObjective OBJECTIVES[] = {
    {"pair_sum", DIVISIONS, false, "total cost", "group", "total diversity"},
    {"median", TERRITORIES, false, "total cost", "group", NULL},
    {"centroid", TERRITORIES, false, "total cost", "group", NULL},
    {"diameter", TERRITORIES, true, "cost of the widest group", "group", NULL},
    {"center", TERRITORIES, true, "cost of the farthest row", "centre", NULL},
    {"cover", TERRITORIES, false, "cost of the centres", "centre", COVERED},
    {"kmeans", TERRITORIES, false, SQUARES, "group", NULL},
    {"net_median", FACILITIES, false, "total cost", "site", NULL},
    {"offset", PRICES, true, "largest change", "price", NULL},
    {"relative_offset", PRICES, true, "largest change", "price", NULL},
    {"deviation", LOTS, false, "deviation", "lot type", NULL},
};

// A column of --by may have the name, and the solver's then has a prefix.
static const char *common_cell(const Table *summary, const char *name)
{
    const size_t column = later_column_named(summary, name);
    if (column == NONE || column < leading_columns(summary) || summary->rows == 0 ||
        table_is_blank(summary, 0, column))
        return NULL;
    Scratch texts[2];
    const Text first = table_text(summary, 0, column, texts);
    for (size_t row = 1; row < summary->rows; row++)
        if (!text_equal(first, table_text(summary, row, column, texts + 1)))
            return NULL;
    return phrase("%.*s", SHOWN(first));
}

static const NamedObjective *objective_called(const char *name)
{
    for (size_t o = 0; name && o < LENGTH(OBJECTIVES); o++)
        if (is_named(&OBJECTIVES[o], name))
            return &OBJECTIVES[o];
    return NULL;
}

const NamedObjective *named_objective(const Table *summary)
{
    return objective_called(common_cell(summary, "objective_name"));
}

static bool has_reason(const Plan *plan, size_t row, const char *reasons)
{
    return plan->reason_column != NONE &&
           text_is_among(table_text(plan->table, row, plan->reason_column, &(Scratch){0}), reasons);
}

const NamedObjective *objective_of_plan(const Plan *plan)
{
    for (size_t row = 0; !plan->summary && row < plan->table->rows; row++)
        if (has_reason(plan, row, "it is not covered"))
            return objective_called("cover");
    return named_objective(plan->summary);
}

bool is_cover(const Plan *plan)
{
    return is_named(plan->objective, "cover");
}

bool is_maximized(const Plan *plan)
{
    return plan->summary ? cell_is(plan->summary, 0, "sense", "max") : is_cover(plan);
}

bool has_alike_groups(const Plan *plan)
{
    return plan->kind == DIVISIONS && is_maximized(plan);
}

Coverage coverage_of(const Plan *plan, const Part *part)
{
    const double covered = statistics_of(plan, plan->costs, part->rows, part->count).weight;
    Coverage coverage = {covered, covered, 0};
    for (const size_t *row = part->out_rows; row < part->out_rows + part->left_out; row++)
        if (has_reason(plan, *row, "it is not covered,the plan gives it no group")) {
            coverage.whole += plan->weights ? plan->weights[*row] : 1;
            coverage.missed++;
        }
    return coverage;
}

const char *named_unit(const Table *summary)
{
    const char *unit = common_cell(summary, "distance_unit");
    return unit && text_is_among(text_of(unit), "km,m,mi") ? unit : NULL;
}

bool is_named(const NamedObjective *objective, const char *name)
{
    return objective && strcmp(objective->name, name) == 0;
}

// The fewest significant digits that give the number, or 7 for any more than six.
static int digits_in(double number, double tolerance)
{
    int digits = 1;
    while (digits < 7 &&
           !(fabs(strtod(phrase("%.*g", digits, number), NULL) - number) <= tolerance))
        digits++;
    return digits;
}

bool agrees(double written, double computed)
{
    if (computed == floor(computed) && written == floor(written) && fmod(written, 10) != 0)
        return written == computed;
    return fabs(written - computed) <= pow(10, 1 - MAX(digits_in(written, 0), 2)) * fabs(written);
}

// Where no summary tells: the two ends of a diameter have the same distance, which those to a mean
// have only by chance.
bool has_diameters(const Plan *plan, const Part *part)
{
    if (plan->objective)
        return is_named(plan->objective, "diameter");
    bool are_paired = plan->kind == TERRITORIES;
    for (const Group *group = part->groups; are_paired && group < part->groups + part->group_count;
         group++) {
        const double largest = statistics_of(plan, plan->costs, group->rows, group->count).high;
        size_t ends = 0;
        for (size_t r = 0; r < group->count; r++)
            ends += plan->costs[group->rows[r]] == largest;
        are_paired = ends >= MIN(group->count, 2) &&
                     table_is_blank(plan->table, *group->rows, trait_column(plan));
    }
    return are_paired;
}

bool is_worst_case(const Plan *plan, const Part *part)
{
    return plan->objective ? plan->objective->is_worst_case
                           : plan->kind == PRICES || has_diameters(plan, part);
}

static Measure territory_measure(const Plan *plan, const Part *part, bool is_weighted)
{
    const Statistics costs = statistics_of(plan, plan->costs, part->rows, part->count);
    if (is_cover(plan))
        return is_maximized(plan) ? (Measure){COVERED, costs.weight}
                                  : (Measure){"number of centres", (double)part->group_count};
    if (is_named(plan->objective, "kmeans"))
        return (Measure){SQUARES, is_weighted ? costs.weighted_squares : costs.squares};
    return is_weighted                 ? (Measure){WEIGHTED, costs.weighted_sum}
           : is_worst_case(plan, part) ? (Measure){"largest distance", costs.high}
                                       : (Measure){DISTANCE, costs.sum};
}

Measure usual_measure(const Plan *plan, const Part *part)
{
    const Statistics costs = statistics_of(plan, plan->costs, part->rows, part->count);
    const Measure measures[] = {
        [PLAIN] = {"number of rows", (double)part->count},
        [DIVISIONS] = {is_maximized(plan) ? "total diversity" : "total cost", costs.sum},
        [TERRITORIES] = territory_measure(plan, part, false),
        [FACILITIES] = {plan->weights ? WEIGHTED : DISTANCE, costs.weighted_sum},
        [PRICES] = {"largest change", fmax(-costs.low, costs.high)},
        [LOTS] = {"deviation", costs.sum},
    };
    return (Measure){measures[plan->kind].name,
                     part->group_count ? measures[plan->kind].value : NAN};
}

const char *explain_objective(const Plan *plan, const Part *part, size_t line)
{
    const Measure usual = usual_measure(plan, part);
    const double objective = number_in(plan->summary, line, "objective"),
                 // What moves and penalties add to it.
        further = fmax(number_in(plan->summary, line, "rule_cost"), 0) *
                  (cell_is(plan->summary, line, "sense", "max") ? -1 : 1);
    if (plan->kind == PLAIN)
        return "objective";
    if (agrees(objective, usual.value + number_in(plan->summary, line, "open_cost")))
        return phrase("%s with the opening costs", usual.name);
    if (plan->kind != TERRITORIES && plan->kind != FACILITIES)
        return agrees(objective, usual.value + further)
                   ? phrase("%s%s", usual.name, further == 0 ? "" : " with that of moves")
                   : NULL;
    const Statistics costs = statistics_of(plan, plan->costs, part->rows, part->count);
    const Measure measures[] = {usual, territory_measure(plan, part, true), {DISTANCE, costs.sum}};
    for (size_t m = 0; m < LENGTH(measures); m++)
        if (agrees(objective, measures[m].value + further))
            return further == 0 ? measures[m].name : "total cost";
    // With --open-cost, the rest is a round amount for each group.
    for (size_t m = 0; m < LENGTH(measures); m++) {
        const double fee = (objective - further - measures[m].value) / (double)part->group_count;
        if (fee > 0 && digits_in(fee, 1e-9 * objective) <= 4)
            return "total cost";
    }
    double listed = further;
    for (const Group *group = part->groups; group < part->groups + part->group_count; group++)
        listed += number_in(plan->groups, group->line, "cost");
    return agrees(objective, listed) ? "total cost" : NULL;
}
