// What the driver asks of a solver, and what it gets back.
#pragma once

#include "methods/budget.h"
#include "methods/linear/model.h"
#include "write/writer.h"

typedef struct {
    const size_t *rows; // of the table
    size_t count, k;
    const size_t *start; // for each of those rows a group below `count`, or NONE; NULL for no start
    const Text *start_names; // of those groups
    Budget budget;
} Task;

typedef enum { UNKNOWN, INFEASIBLE, FEASIBLE, OPTIMAL } Status;

typedef struct {
    Status status;
    size_t k;       // the task's, unless that is 0 and the solver chooses
    Buffer reason;  // why there is no plan
    Buffer warning; // of many problems, only the first is shown
    size_t *group;  // for each row a number below `group_count`, or NONE
    size_t group_count;
    bool keeps_numbers;                       // else groups are renumbered by first appearance
    double objective, bound, start_objective; // NaN for none
    // The tool's own columns: a line for each row, a line for each group, and one line.
    Writer plan, groups, summary;
    double seconds;
} Outcome;

typedef struct {
    const char *plan_columns, *groups_columns, *summary_columns; // with commas between
    // Gets a blank outcome, and checks any plan that it puts there.
    void (*solve)(const void *context, const Task *task, Outcome *outcome);
    const void *context;

    // The rest may be left out.
    // For --write-lp. False, with the reason, if it is plain that there is no plan.
    bool (*formulate)(const void *context, const Task *task, Model *model, Buffer *reason);
    // Columns of the input whose names stand in for a "*" among the groups' columns.
    const size_t *echoed_columns;
    size_t echoed_count;
    const char *group_namer; // a column of the plan that says more of a group than its number
} Solver;

Outcome blank_outcome(int digits);
void outcome_free(Outcome *outcome);
const char *status_name(Status status);
// Ends the advice after a search that found no plan, such as ", or try --exact".
const char *more_search(const Budget *budget);

static inline bool has_plan(const Outcome *outcome)
{
    return outcome->status >= FEASIBLE;
}
