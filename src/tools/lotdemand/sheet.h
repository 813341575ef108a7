// The table of demand: a row for each group's branch, and a column for each size.
#pragma once

#include "driver/totals_file.h"
#include "scope.h"
#include "write/writer.h"

typedef struct {
    const Ledger *ledger;
    const Scope *scope;
    Tally rows;              // group and branch
    bool *has_size;          // for each group and size
    double *sold, *products; // for each group: the sales that count, and the products with any
    double *demand;          // for each row and size
} Sheet;

typedef struct {
    bool is_separate, shrinks;
    bool has_lost_sales; // estimates of them are among the sales
} Method;

// Takes over the sales, which are for each product and shelf.
Sheet fill_sheet(const Ledger *ledger, const Scope *scope, Tally sales, Method method);
// For each group: its total in the file, which may be NULL; else this one, or with 0 its mean
// product's sales.
double *totals_of_groups(const Sheet *sheet, const TotalsFile *file, double total);
// Scales each group to its total. The header has been begun.
void write_sheet(const Sheet *sheet, const double *totals, Writer *writer);
void sheet_free(Sheet *sheet);
