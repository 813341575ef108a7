// Streams the rows of a table, however it was saved. Every table goes through here.
#pragma once

#include "record.h"
#include "source.h"

// What the user says of a file. Zeros leave everything to the guess.
typedef struct {
    char delimiter;
    char decimal_mark;
    const char *encoding;
    bool no_header;
} FileFormat;

typedef struct {
    const char *file;
    char **names; // of the columns, trimmed
    size_t width;
    char delimiter;

    // The row that reader_next found. It never has more fields than `width`, but may have fewer.
    const Text *fields;
    size_t field_count, line;

    bool has_totals; // above the last row
    Source *source;
    Record record;
} Reader;

// Takes over the source, and reads up to the header. A file with no header at all is an error.
Reader reader_open(Source *source, const FileFormat *format);
// Skips empty rows and a last row named Total; false at the end.
bool reader_next(Reader *reader);
// Frees the names too, unless the caller has taken them and left NULL.
void reader_close(Reader *reader);

bool is_total_name(Text name);
_Noreturn void refuse_ragged_row(const char *file, size_t line, size_t fields, size_t width);
_Noreturn void refuse_json(const char *file);
void free_names(char **names, size_t count);
