// Replaces a regular file whole or not at all: a temporary file beside it takes its name.
#pragma once

#include "base/base.h"
#include "base/text.h"

#include <sys/stat.h>

typedef struct {
    char *target;
    char *spare_name;
    bool has_spare_name; // it has none for as long as it can, so that no kill leaves it behind
    bool is_in_place;    // the old file is overwritten at the end, as only that keeps its group
} Replacement;

// The absolute path with links followed, of a file that need not exist yet.
char *resolve_path(const char *path);

// Returns the descriptor to write to, or -1 with errno. `old` is NULL for a new file.
int replacement_open(Replacement *replacement, const char *path, const struct stat *old);
// Closes the descriptor. False, with errno, if that or the replacing fails.
bool replacement_finish(Replacement *replacement, int descriptor);
// Removes the temporary file, if it is still there.
void replacement_free(Replacement *replacement);

// False, with errno, unless all is written.
bool write_all(int descriptor, Text text);
