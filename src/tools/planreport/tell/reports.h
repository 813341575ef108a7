// A report for each shape of input.
#pragma once

#include "tools/planreport/read/choices.h"
#include "tools/planreport/read/plan.h"
#include "tools/planreport/report.h"

Report report_plan(const Plan *plan, const Detail *detail);
Report report_summary(const Table *summary, const Detail *detail);
// Whether the summary has a column of seeds.
bool has_seeds(const Table *summary);
// The series are the values of this column, which may be NONE.
Report report_experiment(const Table *summary, size_t series, const Detail *detail);
Report report_groups(const Table *groups, const Detail *detail);
Report report_choices(const Table *table, const Choices *choices, size_t count,
                      const Detail *detail);
