#include "objective.h"

#include "cells.h"
#include "tools/planreport/arena.h"

static const char DISTANCE[] = "total distance", WEIGHTED[] = "total of demand times distance";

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

// The two ends of a diameter have the same distance, which those to a mean have only by chance.
bool has_diameters(const Plan *plan, const Part *part)
{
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

Measure usual_measure(const Plan *plan, const Part *part)
{
    const Statistics costs = statistics_of(plan, plan->costs, part->rows, part->count);
    const bool is_max = cell_is(plan->summary, 0, "sense", "max");
    const Measure measures[] = {
        [PLAIN] = {"number of rows", (double)part->count},
        [DIVISIONS] = {is_max ? "total diversity" : "total cost", costs.sum},
        [TERRITORIES] = has_diameters(plan, part) ? (Measure){"largest distance", costs.high}
                                                  : (Measure){DISTANCE, costs.sum},
        [FACILITIES] = {plan->weights ? WEIGHTED : DISTANCE, costs.weighted_sum},
        [PRICES] = {"largest change", fmax(-costs.low, costs.high)},
        [LOTS] = {"deviation", costs.sum},
    };
    return (Measure){measures[plan->kind].name,
                     part->group_count ? measures[plan->kind].value : NAN};
}

const char *explain_objective(const Plan *plan, const Part *part, double objective)
{
    const Measure usual = usual_measure(plan, part);
    if (plan->kind == PLAIN)
        return "objective";
    if (plan->kind != TERRITORIES && plan->kind != FACILITIES)
        return agrees(objective, usual.value) ? usual.name : NULL;
    const Statistics costs = statistics_of(plan, plan->costs, part->rows, part->count);
    const Measure measures[] = {usual, {DISTANCE, costs.sum}, {WEIGHTED, costs.weighted_sum}};
    for (size_t m = 0; m < LENGTH(measures); m++)
        if (agrees(objective, measures[m].value))
            return measures[m].name;
    // With --open-cost, the rest is a round amount for each group.
    for (size_t m = 0; m < LENGTH(measures); m++) {
        const double fee = (objective - measures[m].value) / (double)part->group_count;
        if (fee > 0 && digits_in(fee, 1e-9 * objective) <= 4)
            return "total cost";
    }
    double listed = 0;
    for (const Group *group = part->groups; group < part->groups + part->group_count; group++)
        listed += number_in(plan->groups, group->line, "cost");
    return agrees(objective, listed) ? "total cost" : NULL;
}
