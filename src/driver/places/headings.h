// Finds two columns whose headings differ in one word, as BillingLatitude and BillingLongitude do.
#pragma once

#include "base/dictionary.h"
#include "table/header.h"

// A table's headings as lower-case words with _ around each, less any unit in brackets.
typedef struct {
    char **words;
    Dictionary spellings; // of those, without the _
    size_t *column_of;    // each spelling, the first that has it
    size_t count;
} Headings;

Headings headings_of(const Header *header);
void headings_free(Headings *headings);

// Whether a word of the heading is in this list.
bool has_word(const Headings *headings, size_t column, const char *list);

// Lists of words, with commas between.
typedef struct {
    const char *first, *second;
    const char *rests; // what may stand before and after them; NULL for anything
} Twins;

// The column whose heading is this one's with a second word in place of a first; else NONE.
size_t twin_of(const Headings *headings, size_t column, const Twins *twins);
