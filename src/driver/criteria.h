// Which columns are to be least, and which greatest.
#pragma once

#include "table/header.h"

enum { MOST_LISTS = 64 };

// The values of --min and --max, in the order given.
typedef struct {
    const char *names[MOST_LISTS];
    const char *options[MOST_LISTS]; // that gave them
    size_t count;
} ObjectiveLists;

// For an option whose target is the lists.
void take_objectives(const Option *option, const char *text);
// Their columns. `signs` gets -1 for each that is to be greatest, and else 1.
size_t *listed_objectives(Header *header, const ObjectiveLists *lists, double *signs,
                          size_t *count);
// Whether these are the columns of a solver's summary.
bool is_summary(const Header *header);
