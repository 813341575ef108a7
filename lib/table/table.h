// A whole table in memory, at eight bytes for a plain number.
#pragma once

#include "header.h"
#include "write/format.h"

// A packed Decimal, or the place of a text.
typedef uint64_t Cell;

typedef struct {
    size_t blanks, words;      // cells that are empty; and that are neither empty nor numbers
    size_t nulls, percentages; // of those words, such as NA and NULL; and such as 5%
    unsigned forms;            // of its numbers: a set of NumberForm
    bool has_codes;            // such as 02134
    char decimal_mark;         // 0 while it is in doubt
    bool was_read;             // as numbers
} Column;

struct Table {
    Header header;
    Column *columns;
    size_t rows, earlier_rows; // those of a stream that have gone
    Cell *cells;               // row by row
    size_t *lines;             // where each row starts in the file
    Buffer texts;
    size_t cell_capacity, line_capacity;
    bool knows_ids; // once id_column has found them
    size_t id_column;
    char delimiter;
    bool has_decimal_commas, is_mark_proven;
    char **reasons;  // for each row, why it is left out, or NULL; NULL if none is
    size_t *numbers; // of the rows in the file, from 1, if any were dropped; else NULL
};

// Takes over the names.
Table empty_table(Header header);
// An empty table that speaks of another's file, to be filled with table_add_row.
Table table_like(const Table *model, const char *const *names, size_t width);
void table_add_row(Table *table, const Text *fields, size_t count, size_t line);
// Forgets these columns, once the caller has replaced the cells with those of the others.
void table_forget_columns(Table *table, const bool *is_dropped);
void table_drop_columns(Table *table, const bool *is_dropped);
// Drops the rows that have a reason. The others keep their numbers.
void table_drop_left_out(Table *table);
// What is known of the columns stays.
void table_drop_rows(Table *table);
void table_free(Table *table);

// How many fields the row had in the file.
size_t table_row_length(const Table *table, size_t row);
void table_refuse_short_rows(const Table *table);

// NA, NULL and the like are blank too, unless the column has other words, as of countries.
bool table_is_blank(const Table *table, size_t row, size_t column);
// The cell as it was written.
Text table_text(const Table *table, size_t row, size_t column, Scratch *scratch);
// Whether most of the column's filled cells are numbers, and none is a code.
bool table_is_numeric(const Table *table, size_t column);
// Refuses anything but a finite number.
double table_number(const Table *table, size_t row, size_t column);
// The same, but NaN for a cell that is empty or unreadable, and then what is wrong with it.
double table_try_number(const Table *table, size_t row, size_t column, const char **complaint);
double *table_numbers(Table *table, size_t column);
// For a column that is read cell by cell; table_numbers does this itself.
void table_mark_read(Table *table, size_t column);
// Whether the cell is a number as our own tools would write it.
bool table_is_plain(const Table *table, size_t row, size_t column);
// A number; infinity for "inf"; or NaN for an empty cell, a dash or a word such as NA.
double table_optional_number(const Table *table, size_t row, size_t column);
// Reads a run of a row's cells at once. False unless all are plain numbers from 0 up.
bool table_plain_numbers(const Table *table, size_t row, size_t first_column, size_t count,
                         double *values);

// Ends with FILE:LINE: column "NAME": "TEXT" and the complaint.
_Noreturn void refuse_cell(const Table *table, size_t row, size_t column, const char *complaint);
