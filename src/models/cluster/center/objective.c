// The p-center problem: the least greatest distance from a row to its centre, which is a row or a
// site.
#include "models/cluster/objective.h"

#include "base/memory.h"
#include "by_median.h"
#include "capacitated.h"
#include "models/cluster/median/program.h"
#include "solve.h"

static bool keeps_rules(const Instance *instance, bool wants_proof)
{
    bool has_fees = instance->fee > 0;
    for (size_t site = 0; site < instance->sites.count; site++)
        has_fees |= instance->sites.fees[site] > 0;
    return !has_fees && has_only_capacity_and_reach(instance) &&
           isinf(instance->rules->max_distance) &&
           (is_uncapacitated(instance) || (suits_matching(instance) && !wants_proof));
}

static bool nearly_keeps_rules(const Instance *instance)
{
    return suits_medians(instance) && has_only_capacity_and_reach(instance);
}

// The radius is at least each row's distance.
static void write_objective(const Instance *instance, double reach, Model *model)
{
    const size_t centers = center_count(instance);
    write_median_objective(instance, reach, model);
    const size_t radius = add_variable(model, CONTINUOUS, 1, "radius");
    for (size_t row = 0; row < instance->rows; row++) {
        add_constraint(model, AT_MOST, 0, "within%zu", row + 1);
        add_term(model, radius, -1);
        for (size_t x = row * centers; x < (row + 1) * centers; x++) {
            if (model->variables[x].cost > 0)
                add_term(model, x, model->variables[x].cost);
            model->variables[x].cost = 0;
        }
    }
}

const Objective CENTER_OBJECTIVE = {
    .name = "center",
    .center = CHOSEN_CENTER,
    .aggregate = MAXIMUM,
    .cost.power = 1,
    .measure = distances_to_center,
    .solve = solve_center,
    .keeps_rules = keeps_rules,
    .nearly_keeps_rules = nearly_keeps_rules,
    .seeded_by = &MEDIAN_OBJECTIVE,
    .write_ruled_objective = write_objective,
};
