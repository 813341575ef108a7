// The plan that --evaluate judges: its groups, and the columns that say more of them.
#pragma once

#include "start.h"

// What a tool's plans say beside `group`, with commas between the names. Either may be NULL.
typedef struct {
    const char *of_groups, *of_rows;
} PlanDetails;

// A column that tells the groups apart if there is no `group`, or NULL.
const char *stand_in_for_group(PlanDetails details);
// The input's column of groups, for a --start that may be NULL. Takes that and its details.
size_t take_plan_columns(Table *table, const char *start, PlanDetails details);

// Groups count from 0 by first appearance, and none is empty.
typedef struct {
    size_t rows, groups;
    size_t *group_of; // NONE for a row that has none
    Text *names;
    size_t *numbers;    // what the names are, if all are whole numbers from 1; else NULL
    bool is_earlier;    // it comes from --start-from
    bool is_start;      // it is judged only for a warning, and good centres will do for the best
    const char *column; // that has the names
    bool has_own_names; // they do not come from a column that a solver numbered

    const Table *table; // with the details; NULL if they belong to another grouping
    size_t *table_rows; // for each row, or NONE
    size_t *group_rows; // for each group, one with the details that most of its rows have
} GivenPlan;

// For these rows of the input. Says so in the warning if the rows of a group disagree.
GivenPlan given_plan(const Starts *starts, const Table *input, const size_t *rows, size_t count,
                     size_t k, PlanDetails details, Buffer *warning);
void given_plan_free(const GivenPlan *plan);

// The column of a detail in a row of the plan's table, or NONE if that has no such value.
size_t detail_column(const GivenPlan *plan, size_t table_row, const char *name);
// The same as text, or empty; and as a number, or NaN.
Text group_text(const GivenPlan *plan, size_t group, const char *name, Scratch *scratch);
double group_number(const GivenPlan *plan, size_t group, const char *name);

// Whether each group's number is a place in a list so long, such as that of --capacity. If not, the
// warning says that the groups are matched with the list by their `measures`.
bool follows_list(const GivenPlan *plan, size_t length, const char *measures, Buffer *warning);
// For groups whose names look like values of a detail that the plan lacks.
void doubt_names(const GivenPlan *plan, const char *detail, Buffer *warning);
// Each row's group under other numbers, one for each group.
size_t *regroup(const GivenPlan *plan, const size_t *places);
