// Reads a file into a table, whole or in parts, and settles its decimal marks.
#pragma once

#include "table.h"

// Reads the main input, or with a prefix such as "sites." a side file. Short rows are kept, for
// they may be a triangular matrix: any other user calls table_refuse_short_rows.
Table table_read(const char *path, const InputOptions *options, const char *side);
// The same from a source that the caller has looked into, and hands over.
Table table_from(Source *source, const InputOptions *options, const char *side);
// A side file that must have whole rows, and some: `noun` says of what.
Table table_read_list(const char *path, const InputOptions *options, const char *side,
                      const char *noun);

// A table that comes a few rows at a time.
typedef struct {
    Table table;
    Reader reader;
    char given_mark;
    bool has_ended;
} TableStream;

TableStream stream_open(const char *path, const InputOptions *options, const char *side);
// Replaces the table's rows with the next; false if there are none.
bool stream_next(TableStream *stream, size_t most_rows);
// Hands over the table.
Table stream_close(TableStream *stream);
