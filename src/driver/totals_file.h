// The file of --totals: a `total` for each value of --by.
#pragma once

#include "base/dictionary.h"
#include "table/table.h"

typedef struct {
    Table table;
    Dictionary keys; // as add_row_key makes them, and numbered as the rows
    size_t column;
} TotalsFile;

// Refuses to go on without --by.
TotalsFile read_totals_file(const char *path, const InputOptions *options, const char *by);
// The row for this key. Refuses a key that has none.
size_t row_of_total(const TotalsFile *file, Text key);
void totals_file_free(TotalsFile *file);
