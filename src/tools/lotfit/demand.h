// Reads what each branch needs in each size.
#pragma once

#include "table/missing.h"
#include "table/table.h"

enum { LARGEST_DEMAND = 10000000, LARGEST_TOTAL = 1000000000 };

typedef struct {
    size_t *columns, sizes;
    double *amounts; // row by row; NaN for a size that the row's problem does not have
} Demand;

// A long table is replaced with a wide one. The lists of columns may be NULL.
Demand read_demand(Table *table, const char *columns, const char *by);
void demand_free(Demand *demand);
// NaN for a cell that is missed. Refuses what is negative or over the limit.
double read_amount(Misses *misses, size_t row, size_t column);
