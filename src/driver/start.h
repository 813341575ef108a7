// The grouping that a search begins from.
#pragma once

#include "base/dictionary.h"
#include "table/table.h"

// All zeros is no start.
typedef struct {
    Dictionary names; // of the groups
    size_t rows;
    size_t *labels; // for each k a name's number for each row, or NONE
    double *ks;     // an earlier sweep has a grouping for each of its k
    size_t k_count;
    // Where the labels come from: an earlier plan, or else the input.
    Table *earlier;
    size_t column;
    size_t *source_rows; // in the earlier plan, for each label; NONE if the row is not there
} Starts;

Starts starts_in_column(const Table *table, size_t column);
// Joins an earlier plan by id, and by those of these columns that it has. Its column `namer`, if
// that is not NULL and is there, names the groups; in a plan that is judged, only if there is no
// `group`.
Starts starts_in_plan(Table *table, const char *path, const char *namer, bool is_judged,
                      const size_t *by_columns, size_t by_count);
void starts_free(Starts *starts);
// Which of the groupings has the nearest k.
size_t nearest_start(const Starts *starts, size_t k);

typedef struct {
    size_t *groups;
    Text *names;
} StartGroups;

// The groups of these rows, as a Task has them. Groups named 1 to k keep their places, and others
// are numbered by first appearance.
StartGroups start_groups(const Starts *starts, const size_t *rows, size_t count, size_t k);
