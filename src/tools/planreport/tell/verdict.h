// How close to the best a plan is, in plain words.
#pragma once

#include "table/table.h"
#include "tools/planreport/report.h"

// From this row of a summary. The noun is what the objective is called.
void add_verdict(Section *section, const Table *summary, size_t line, const char *noun);
// A gap is rounded up, so that what is said of it stays true.
const char *gap_percent(double gap);
// For a plan that is not proven best.
const char *seal_for(double gap);
