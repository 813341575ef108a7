// Sends bytes to standard output, or to a file that changes whole or not at all.
#pragma once

#include "base/text.h"
#include "replacement.h"

typedef struct {
    const char *name;
    int descriptor;
    Replacement replacement;               // all zeros unless a regular file is being replaced
    bool outlasts_reader, has_lost_reader; // where SIGPIPE is ignored for a while
} Output;

// No path, or "-", is standard output.
bool is_standard_stream(const char *path);
// Refuses, before any work is done, a path that cannot be written. From then on, its file is
// refused as an input.
void output_check(const char *path);
// For a file that has been opened for reading.
void refuse_output_as_input(int descriptor, const char *name);
// Lets the checked outputs be read, as an earlier plan may be.
void forget_outputs(void);
bool output_paths_clash(const char *a, const char *b);

// How a path is written to. A pipe waits for its reader, and a named one cannot even be opened
// until that comes.
typedef enum { REPLACED_FILE, STREAM, OPEN_PIPE, NAMED_PIPE } OutputKind;

OutputKind output_kind(const char *path);
bool lead_to_same_file(const char *a, const char *b);

// Says how large it will be, if that is more than anyone expects.
void warn_of_large_output(const char *path, double bytes);
Output output_open(const char *path);
void output_write(Output *output, Text text);
// Meets any failure now, so that several files can change together or not at all.
void output_settle(Output *output);
void output_close(Output *output);
