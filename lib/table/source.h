// Turns the bytes of a file into whole lines of UTF-8, each ending in LF.
#pragma once

#include "base/text.h"

enum {
    FIELD_LIMIT = 16 << 20,
    LINE_LIMIT = 64 << 20,
    COLUMN_LIMIT = 200000,
    WHOLE_TEXT_LIMIT = 256 << 20
};

typedef struct Source Source;

// No path, or "-", is standard input. With no encoding, it is guessed.
Source *source_open(const char *path, const char *encoding);
void source_close(Source *source);

// These include the record separator that RFC 8142 puts before each object.
Text skip_json_spaces(Text text);
bool starts_like_json(Text text);
// Lets a file of JSON have lines up to WHOLE_TEXT_LIMIT.
void source_allow_json(Source *source);

// The file's name, for messages.
const char *source_name(const Source *source);
// The lines that are read and not yet consumed. Valid until source_read_more.
Text source_lines(const Source *source);
// The number of the first of those lines.
size_t source_line_number(const Source *source);
void source_consume(Source *source, size_t bytes, size_t lines);
// Adds at least one line to source_lines; false at the end of the file.
bool source_read_more(Source *source);

// Reads all that is left, up to WHOLE_TEXT_LIMIT, and returns source_lines.
Text source_whole(Source *source);
