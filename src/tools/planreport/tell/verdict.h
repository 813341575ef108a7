// How close to the best a plan is, in plain words.
#pragma once

#include "table/table.h"
#include "tools/planreport/report.h"

// From this row of a summary, with the rules that the plan or its start breaks. The noun is what
// the objective is called.
void add_verdict(Section *section, const Table *summary, size_t line, const char *noun);
// How the plan compares with its start, in a sentence; empty if that is not known. The noun is NULL
// if the objective has just been named.
const char *progress_words(const Table *summary, size_t line, const char *noun);
// The share of the start's objective by which the plan is better, or NaN.
double gain_over_start(const Table *summary, size_t line);
// A gap is rounded up, so that what is said of it stays true.
const char *gap_percent(double gap);
// For a plan that is not proven best.
const char *seal_for(double gap);
