// Puts the sections of a report together.
#pragma once

#include "table/table.h"
#include "tools/planreport/report.h"

// The heading may be empty. NULL once the report is full.
Section *add_section(Report *report, const char *heading, const Detail *detail);
// A value that is NULL or empty adds nothing.
void add_fact(Section *section, const char *label, const char *value);
void add_picture(Section *section, Picture picture);
// After a blank, unless there is no text yet. Either may be NULL.
const char *joined(const char *text, const char *more);
// The number with the unit, which may be NULL.
const char *in_unit(const char *number, const char *unit);

// Of so many rows, the sheet shows the first that the detail allows. The heading may be NULL.
Sheet *begin_sheet(Section *section, const char *heading, size_t rows, const Detail *detail);

typedef enum { AMOUNTS, PRICES_AS_THEY_ARE, PERCENTAGES } Notation;

// None of these adds a column that has nothing to show. They return NULL then.
SheetColumn *add_texts(Sheet *sheet, const char *name, const char **cells);
SheetColumn *add_numbers(Sheet *sheet, const char *name, const double *values, Notation notation);
// With a bar beside each number, unless one is negative. That of `full` is the longest, or if that
// is 0, the largest's.
SheetColumn *add_bars(Sheet *sheet, const char *name, const double *values, Notation notation,
                      double full);
// A column of a table, as it is, for these of its rows.
void add_table_column(Sheet *sheet, const Table *table, size_t column, const size_t *rows,
                      bool has_bars);
