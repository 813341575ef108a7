// Guesses from a file's first lines how its table is laid out.
#pragma once

#include "base/text.h"

typedef struct {
    char delimiter;
    size_t title_bytes, title_lines; // what stands above the header
    size_t width;                    // columns, less the empty ones at the end
    bool header_lacks_corner;        // the rows have labels and these no heading, as R writes them
    bool has_units_row;              // below the header
    bool has_rowlike_title;          // with numbers, and nearly as many fields as a row
} Dialect;

// A delimiter of 0 is guessed too.
Dialect dialect_guess(Text lines, char delimiter, bool has_header);
