// Sends bytes to standard output, or to a file that changes whole or not at all.
#pragma once

#include "text.h"

typedef struct {
    const char *name;
    int descriptor;
    char *target, *temporary; // NULL unless a regular file is being replaced
} Output;

// No path, or "-", is standard output.
bool is_standard_stream(const char *path);
// Refuses, before any work is done, a path that cannot be written or that is the input's.
void output_check(const char *path, const char *input_path);
bool output_paths_clash(const char *a, const char *b);

Output output_open(const char *path);
void output_write(Output *output, Text text);
void output_close(Output *output);
