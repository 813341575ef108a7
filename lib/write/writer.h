// Builds TSV in memory, field by field.
#pragma once

#include "base/options.h"
#include "output.h"
#include "table/table.h"

typedef struct {
    Buffer text; // each field so far has a tab after it
    int digits;
} Writer;

// The option --digits.
Option digits_option(int *digits);

void put_text(Writer *writer, Text text);
// One field for each name in a comma-separated list.
void put_names(Writer *writer, const char *names);
// NaN is an empty field.
void put_number(Writer *writer, double value);
void put_numbers(Writer *writer, const double *values, size_t count);
// With all the digits that it takes to read the same value back.
void put_exact(Writer *writer, double value);
void put_count(Writer *writer, size_t count);
// A cell of the input: in plain form if its column was read as numbers, and else as it was.
void put_cell(Writer *writer, const Table *table, size_t row, size_t column);
// Fields that a writer has made before, each with its tab.
void put_fields(Writer *writer, Text fields);
void end_row(Writer *writer);

// An input column's name, with "old_" before it if it is among the names that the tool adds.
void put_input_name(Writer *writer, const char *name, const char *added);
// A name that earlier releases did not write. It gets "new_" before it if the input has it among
// these columns.
void put_new_name(Writer *writer, const char *name, const Header *header, const size_t *columns,
                  size_t count);
// The same for a header at the start of the writer's text, of which no name is to come twice.
void put_unique_name(Writer *writer, const char *name);
// As put_input_name, for all columns but one, or NONE. A column is dropped when another takes its
// name. Returns which are kept, for put_kept_cells.
bool *put_kept_names(Writer *writer, const Header *header, size_t skipped, const char *added);
void put_kept_cells(Writer *writer, const Table *table, size_t row, const bool *is_kept);

// Both are for the end of a row.
void flush_writer(Writer *writer, Output *output);
void flush_if_full(Writer *writer, Output *output);
