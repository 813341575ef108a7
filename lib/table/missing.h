// What becomes of a row with an empty or unreadable cell that is needed: the option --missing.
// A reader notes such cells, and gives their rows stand-in values, so that all rows can be read
// alike. Whoever then uses the rows passes over those that have a reason.
#pragma once

#include "table.h"

// Without `has_features`, mean is not among the choices.
void add_missing_option(Command *command, InputOptions *options, bool has_features);

static inline bool is_left_out(const Table *table, size_t row)
{
    return table->reasons && table->reasons[row];
}

// The missing cells that one reader has met. It starts with only its table.
typedef struct {
    Table *table;
    size_t rows;        // that had no reason before
    size_t row, column; // of the first
    const char *complaint;
} Misses;

// Gives the row a reason, unless it has one.
void miss_cell(Misses *misses, size_t row, size_t column, const char *complaint);
// The same for a row that lacks something else than a cell.
void leave_out(Table *table, size_t row, const char *format, ...) PRINTF_LIKE(3);
// The cell's number; NaN if it is missed.
double needed_number(Misses *misses, size_t row, size_t column);
// Ends the program if there are any, unless they are to be skipped.
void refuse_misses(const Misses *misses);
// Ends a refusal that --missing skip would avoid, if the tool has that. `rows` is 0 if not known.
const char *offer_skipping(const InputOptions *options, size_t rows, Buffer *text);

// A column of numbers from 0 up, with 1 for a missing one.
double *needed_amounts(Table *table, size_t column);
// Under --missing mean, gives each NaN the mean of the others, with a warning.
void fill_with_mean(const Table *table, size_t column, double *values);

// Refuses a table that has rows, but none that is not left out.
size_t first_kept_row(const Table *table);
// The rows that are not left out.
size_t *kept_rows(const Table *table, size_t *count);
// The one warning about the rows that are left out.
void warn_of_left_out(const Table *table);
