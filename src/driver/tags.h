// The leading columns of --tag, which tell the runs of an experiment apart.
#pragma once

#include "write/writer.h"

enum { MOST_TAGS = 32 };

typedef struct {
    Text name, value;
} Tag;

typedef struct {
    Tag items[MOST_TAGS];
    size_t count;
} Tags;

// For an option whose target is Tags.
void take_tag(const Option *option, const char *text);
// Refuses a name that a solver writes itself, and warns of one that the input has.
void check_tags(const Tags *tags, const Header *input, const char *solver_names);

void put_tag_names(Writer *writer, const Tags *tags, const Header *input);
void put_tag_values(Writer *writer, const Tags *tags);
