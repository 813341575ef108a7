// What each kind of plan has to say of one of its parts.
#pragma once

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

// The rest serves those three. Arrays have an entry for each group.

const char **group_names(const Story *story);
const double *group_sizes(const Story *story);
// NaN where the table of groups has none.
double *listed_values(const Story *story, const char *name);
const Statistics *group_tallies(const Story *story, const double *values);
// What the finished sheet says of each group, for hover.
const char **sheet_hints(const Story *story);
void add_members(const Story *story);
