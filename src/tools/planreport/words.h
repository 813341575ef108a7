// Names and counts as people like to read them. All results are in the arena.
#pragma once

#include "table/table.h"

// Users' text enters a report only through these, which replace whatever could steer a terminal or
// turn the text around, and cut what is too long to be a name.
const char *name_of(Text text);
// The same for a message that has names in it.
const char *sentence_of(Text text);
const char *cell_name(const Table *table, size_t row, size_t column);
const char *column_name(const Table *table, size_t column);
// Such as "region: North, year: 2026".
const char *label_of(const Table *table, size_t row, const size_t *columns, size_t count);
// At most so many characters, of which the last may be an ellipsis.
const char *shortened(const char *text, size_t characters);
size_t character_count(const char *text);

// Such as "1 row" and "1,100 branches".
const char *counted(size_t count, const char *noun);
const char *capitalized(const char *noun);
// Such as "Ash, Elm and 3 more": as many as there is room for in so many bytes.
const char *enumerated(const char *const *names, size_t count, size_t bytes);
// Such as "3 to 7", or "3" if both are the same.
const char *span(const char *low, const char *high);
