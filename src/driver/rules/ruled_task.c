#include "ruled_task.h"

#include "base/memory.h"
#include "models/rules/names.h"

Seed seed_from_start(const Task *task, size_t k)
{
    const Homes *homes = &task->rules->homes;
    if (!homes->name_of)
        return (Seed){0};
    const Seed seed = {NEW(size_t, task->count), new_nones(k)};
    Ranked *order = NEW(Ranked, homes->count);
    size_t *places = new_nones(homes->count);
    for (size_t name = 0; name < homes->count; name++)
        order[name].index = name;
    for (size_t row = 0; row < task->count; row++) {
        seed.group_of[row] = homes->likely_name_of[row];
        if (seed.group_of[row] != NONE)
            order[seed.group_of[row]].key -= homes->is_pinned[row] ? (double)task->count : 1;
    }
    sort_ranked(order, homes->count);
    for (size_t g = 0; g < MIN(k, homes->count) && order[g].key < 0; g++) {
        places[order[g].index] = homes->naming == SLOT_NAMES ? order[g].index : g;
        seed.centers[g] = homes->naming == SITE_NAMES ? order[g].index : NONE;
    }
    for (size_t row = 0; row < task->count; row++)
        seed.group_of[row] = seed.group_of[row] == NONE ? NONE : places[seed.group_of[row]];
    FREE_ALL(order, places);
    return seed;
}

static void tell_clash(const Clash *clash, Outcome *outcome)
{
    buffer_add(&outcome->reason, buffer_text(&clash->reason));
    for (size_t c = 0; c < clash->count; c++)
        blame_row(outcome, clash->rows[c]);
}

RuledAnswer solve_ruled_task(const RuledModel *model, const Task *task, const Seed *start,
                             Outcome *outcome)
{
    const RuledAnswer answer = solve_with_rules(task->rules, model, start, &task->budget);
    tell_clash(&answer.clash, outcome);
    outcome->is_mere_try = answer.group_of && !answer.is_valid;
    outcome->proof = answer.bound;
    outcome->is_in_doubt = answer.may_leave_out_less;
    if (answer.is_valid)
        outcome->claimed_objective = model->is_maximized ? 0 - answer.cost : answer.cost;
    return answer;
}

bool formulate_ruled_task(const RuledModel *model, const Task *task, Model *program,
                          Outcome *outcome)
{
    Clash clash = {0};
    const bool is_possible = formulate_with_rules(task->rules, model, program, &clash);
    tell_clash(&clash, outcome);
    clash_free(&clash);
    return is_possible;
}

size_t *places_that_keep_names(const Task *task, const size_t *group_of, const size_t *rows,
                               size_t count, const size_t *kind_of, size_t groups)
{
    if (!task->rules || !task->rules->homes.name_of || task->rules->homes.naming != SLOT_NAMES)
        return NULL;
    size_t *of_all = new_nones(task->count);
    for (size_t r = 0; r < count; r++)
        of_all[rows ? rows[r] : r] = group_of[r];
    size_t *places = inherit_slots(task->rules, of_all, kind_of, groups);
    free(of_all);
    return places;
}
