// Many results side by side: those of a sweep, or of --by.
#pragma once

#include "table/table.h"
#include "tools/planreport/report.h"

typedef struct {
    const char *label; // the values of --by
    double k, groups, objective;
    size_t line; // in the summary, or NONE
} Result;

typedef struct {
    const Result *items;
    size_t count;
    const Table *summary; // may be NULL
    const char *noun;     // what the objective is called
    const char *group_noun;
    double scale; // 100 if the objective is shown in percent, else 1
} Results;

// For results that differ in k. Returns the one at the knee, else the best, else NONE.
size_t tell_sweep(const Results *results, const Detail *detail, Section *section);
// For results that differ in their labels.
void tell_overview(const Results *results, const Detail *detail, Section *section);
