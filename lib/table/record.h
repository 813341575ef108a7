// Splits one record into fields: plain ones in place, quoted ones through libcsv.
#pragma once

#include "base/text.h"

#include <csv.h>

// As a delimiter, a space stands for any run of spaces and tabs, and a line end for "one column".
enum { BLANKS_DELIMITER = ' ', NO_DELIMITER = '\n' };

typedef struct {
    Text *fields; // valid until the next split, and while the lines are
    size_t count;
    size_t bytes, lines; // the record's extent in the input
    bool starts_quoted;

    size_t capacity;
    Buffer unquoted;
    struct csv_parser parser;
    bool has_parser, field_ended;
} Record;

typedef enum {
    SPLIT_DONE,
    SPLIT_OPEN_QUOTE,  // the lines end inside quotes
    SPLIT_STRAY_QUOTE, // a quote runs over line ends, and does not close a field
} Split;

// Splits the record that starts these whole lines. Spaces around an unquoted field are dropped,
// except between tabs, where no program adds any. Stops after one field more than COLUMN_LIMIT.
Split record_split(Record *record, Text lines, char delimiter);
// The number of fields up to the last that is not blank.
size_t record_width(const Record *record);
void record_free(Record *record);
