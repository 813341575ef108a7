// The table of demand: a row for each group's branch, and a column for each size.
#pragma once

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

// Takes over the sales, which are for each product and shelf.
Sheet fill_sheet(const Ledger *ledger, const Scope *scope, Tally sales, bool is_separate);
// Scales each group to the total, or with 0 to its mean product. The header has been begun.
void write_sheet(const Sheet *sheet, double total, Writer *writer);
void sheet_free(Sheet *sheet);
