// Between a task and the solver for rules: its start, its answer, and why it has none.
#pragma once

#include "driver/outcome.h"
#include "models/rules/solve.h"

static inline bool has_binding_rules(const Task *task)
{
    return task->rules && task->rules->binds;
}

// The start's groups for k places: those with pinned rows, and then the largest. It has centres if
// they are named after sites.
Seed seed_from_start(const Task *task, size_t k);

// Gives the outcome all that the search has to say. The answer has a plan to report unless rules
// clash.
RuledAnswer solve_ruled_task(const RuledModel *model, const Task *task, const Seed *start,
                             Outcome *outcome);
// For --write-lp. False, with the outcome's reason, if it is plain that there is no plan.
bool formulate_ruled_task(const RuledModel *model, const Task *task, Model *program,
                          Outcome *outcome);

// For a plan that was found with no thought of names: each group's new place among those of its
// kind in the lists, so that the fewest rows move. NULL if the start does not name places. `rows`
// has the plan's among the task's, unless it is NULL.
size_t *places_that_keep_names(const Task *task, const size_t *group_of, const size_t *rows,
                               size_t count, const size_t *kind_of, size_t groups);
