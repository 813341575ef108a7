// What a solver says on standard error while it works on a problem, and afterwards.
#pragma once

#include "results.h"

// Problems are solved one at a time, and so is their progress shown.
void begin_progress(void);
// For a Budget. A search that knows no bound leaves the last one on show.
void show_best(double best, double bound);

// `given` is NULL unless a plan was evaluated.
void announce(Results *results, const Task *task, const GivenPlan *given, Outcome *outcome);

// Adds a line such as `group "2": its load is ...`. Groups have the names of the given plan, or
// with NULL their numbers.
void describe_violation(Table *table, const Task *task, const GivenPlan *given,
                        const Outcome *outcome, const Violation *violation, Buffer *line);
// Adds such lines for the first of the outcome's violations, with " | " between them.
void list_violations(Table *table, const Task *task, const GivenPlan *given, const Outcome *outcome,
                     Buffer *list);
// The outcome's reason, with the rows that it blames.
const char *explain_no_plan(Table *table, const Task *task, Outcome *outcome);
// Such as "region north, k 3: ", and empty if there is one problem.
const char *name_problem(const Results *results, const Task *task, Buffer *name);
