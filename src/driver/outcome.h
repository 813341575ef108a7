// What the driver asks of a solver, and what it gets back.
#pragma once

#include "driver/places/axes.h"
#include "given_plan.h"
#include "methods/bound.h"
#include "methods/budget.h"
#include "methods/linear/model.h"
#include "models/rules/instance.h"
#include "models/violations.h"
#include "write/writer.h"

typedef struct {
    const size_t *rows; // of the table
    size_t count, k;
    const size_t *start; // for each of those rows a group below `count`, or NONE; NULL for no start
    const Text *start_names; // of those groups
    const Rules *rules;      // with the start's names; may be NULL
    Budget budget;
} Task;

typedef enum { UNKNOWN, INFEASIBLE, INVALID, FEASIBLE, OPTIMAL } Status;

enum { MOST_CULPRITS = 5 };

// The rows that stand in the way of a plan.
typedef struct {
    size_t first[MOST_CULPRITS]; // among the task's
    size_t count;
} Culprits;

typedef struct {
    size_t k;          // the task's, unless that is 0 and the solver chooses
    Buffer reason;     // why there is no plan
    Culprits culprits; // whose names then end the reason; or with a plan, the warning
    Buffer warning;    // of many problems, only the first is shown

    size_t *group; // for each row a number below `group_count`, or NONE; NULL for no plan
    size_t group_count;
    size_t *counts;     // for each group, if not all of its rows count; else NULL
    bool keeps_numbers; // else groups are renumbered by first appearance

    bool is_mere_try; // the search knows that it breaks a rule
    size_t *sites;    // for each group, if there are any

    // From the model's judge. The driver adds what the judge of rules says.
    double objective;
    double *distances; // of each row, for --max-distance; may be NULL
    Violations violations;

    // From the search. Figures are NaN for none.
    double claimed_objective, start_objective;
    Bound proof; // on the negated objective, if that is to be greatest
    bool maximizes;
    bool is_in_doubt; // an aim that comes before the objective, such as the fewest groups, is not
                      // proven

    // The tool's own columns: a line for each row, a line for each group, and one line.
    Writer plan, groups, summary;
    Writer later_summary;

    // The driver alone sets these.
    Status status;
    double bound, seconds;
    size_t *row_numbers; // for each row, its group's number in a given plan or a start; or NULL
    size_t moves;
    size_t *numbers, used, rows_out; // as shown_numbers gives them; and the rows in no group
    double rule_cost;                // of moves and penalties, which the objective includes
    Buffer broken_rules;             // by a plan that is judged, or by the start, in words
    Writer named_rows, ruled_groups; // the columns that come of a start and of rules
} Outcome;

typedef struct {
    const char *plan_columns, *groups_columns, *summary_columns; // with commas between
    const char *objective_name, *distance_unit;                  // the second may be NULL
    // Both get a blank outcome, and put there a plan and what the judge says of it. The second is
    // for --evaluate; its task has no start, and a k of 0 if none was given.
    void (*solve)(const void *context, const Task *task, Outcome *outcome);
    void (*evaluate)(const void *context, const Task *task, const GivenPlan *given,
                     Outcome *outcome);
    const void *context;

    // The rest may be left out.
    // For --write-lp. False, with the outcome's reason, if it is plain that there is no plan.
    bool (*formulate)(const void *context, const Task *task, Model *model, Outcome *outcome);
    // Columns of the input whose names stand in for a "*" among the groups' columns.
    const size_t *echoed_columns;
    size_t echoed_count;
    const char *echo_prefix; // before each of those names; may be NULL
    const char *out_reason;  // if the model itself may leave rows out, why it does
    const char *group_namer; // a column of the plan that says more of a group than its number
    // The tool's own that came after the first release, and so make way for the input's names. In
    // plan and groups they end the tool's lines, and in the summary they come after all others.
    const char *later_columns, *later_summary_columns;
    size_t listed; // how many groups are listed one by one, and so keep their numbers
    // What a start's groups may be named after: sites, or else those listed groups.
    const Dictionary *site_ids, *listed_ids;
    // For a start with no id in common: the input's coordinates, their scales or NULL, and
    // guess_labels_by_area, which only tools with places link with.
    const Axes *axes;
    const double *scales;
    void (*guess_labels)(Starts *starts, Table *table, const Axes *axes, const double *scales,
                         const size_t *by_columns, size_t by_count, bool are_sites);
} Solver;

Outcome blank_outcome(int digits);
// The number that users see for each group; 0 for an empty one.
size_t *shown_numbers(const Outcome *outcome, size_t rows, size_t *used);
// Notes what the tables need to know of the groups, and drops what only the plan's table needs
// unless that is wanted. A sweep would otherwise keep every row once for each k.
void finish_outcome(Outcome *outcome, size_t rows, bool wants_plan);
void outcome_free(Outcome *outcome);
void blame_row(Outcome *outcome, size_t row);
const char *status_name(Status status);

// What shows that the search is at fault, or NULL: its plan breaks a rule, has another objective
// than it claims, or beats its bound.
const char *find_fault(const Outcome *outcome, Buffer *text);
// Derives the status and the bound of a search. A fault ends the program.
void conclude(Outcome *outcome);

static inline bool has_plan(const Outcome *outcome)
{
    return outcome->group || outcome->numbers;
}
