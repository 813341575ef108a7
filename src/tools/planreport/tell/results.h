// Many results side by side: those of a sweep, of --by, or of an experiment.
#pragma once

#include "table/table.h"
#include "tools/planreport/report.h"

typedef struct {
    const char *label; // the values of --by
    double k, groups, objective;
    size_t line;                // in the summary, or NONE
    double whole;               // of which the objective is shown as a share; else 0
    const char *opens, *closes; // centres, against the k before; may be NULL
} Result;

// How the objectives of separate cases make one.
typedef enum { NO_TOTAL, SUMMED, WORST_CASE } Total;

typedef struct {
    const Result *items;
    size_t count;
    const Table *summary; // may be NULL
    const char *noun;     // what the objective is called
    const char *group_noun;
    bool is_fraction, is_maximized; // a fraction is shown in percent
    Total total;
} Results;

// From these lines, of which there is at least one.
Results results_in_summary(const Table *summary, const size_t *lines, size_t count);

// For results that differ in k. Returns the one at the knee, else the best, else NONE.
size_t tell_sweep(const Results *results, const Detail *detail, Section *section);
// For results that differ in their labels.
void tell_overview(const Results *results, const Detail *detail, Section *section);
// For so many cases that each have a sweep: the sweep of their totals, if they have any.
void tell_total_sweep(const Results *results, size_t cases, const Detail *detail, Report *report);

// Whether a column of this name tells runs on the same rows apart, and not separate cases.
bool is_about_runs(const char *name);
