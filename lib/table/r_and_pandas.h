// Undoes what R and pandas do to a table that passes through them.
#pragma once

#include "base/dictionary.h"
#include "table.h"

// How many leading columns are the row numbers that they add. Those are never data.
size_t count_index_columns(const Table *table);
// Whether the column counts the rows, from 0 or from 1.
bool counts_rows(const Table *table, size_t column);
// A whole number as it was before it became 7.0 or 1e+05; any other text as it is.
Text original_integer(Text text, Scratch *scratch);
// R makes X38 of the heading 38, and St..Louis of St. Louis. If each of these names has a column,
// and some only in that form, puts them back and returns true.
bool restore_headings(Header *header, const Dictionary *names);
