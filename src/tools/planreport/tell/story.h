// What each kind of plan has to say of one of its parts.
#pragma once

#include "tools/planreport/draw/bars.h"
#include "tools/planreport/read/plan.h"
#include "tools/planreport/report.h"

typedef struct {
    const Plan *plan;
    const Part *part;
    const Detail *detail;
    Section *section;
} Story;

// Each gives the section its headline, facts, sheet and pictures.
void tell_groups(const Story *story);
void tell_prices(const Story *story);
void tell_lots(const Story *story);

// These add to a section that has those, if they have something to say.
void tell_changes(const Story *story);
void tell_left_out(const Story *story);
void tell_features(const Story *story);
void tell_categories(const Story *story);

// The rest serves them all. Arrays have an entry for each group.

// The plan's, if the objective is a plain distance or price; else NULL.
const char *objective_unit(const Story *story);
const char **group_names(const Story *story);
const double *group_sizes(const Story *story);
// NaN where the table of groups has none.
double *listed_values(const Story *story, const char *name);
const Statistics *group_tallies(const Story *story, const double *values);
// What the first sheet says of each group, for hover.
const char **sheet_hints(const Story *story);
void add_members(const Story *story, Sheet *sheet);
// A column for each of the plan's sums that the sheet does not have yet, with its limits.
void add_sums(const Story *story, Sheet *sheet);
// With its limits, and with what the groups had in the start.
Series series_of_sum(const Story *story, const Sum *sum);
// What the groups had of these amounts in the start, or with NULL of rows. NULL if there is no
// start.
const double *sums_before(const Story *story, const double *amounts);
