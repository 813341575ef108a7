// The grouping that a search begins from.
#pragma once

#include "base/dictionary.h"
#include "models/rules/instance.h"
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
    size_t *earlier_labels,
        *earlier_ks; // for each row of the earlier plan: its label, and which grouping it is in
    bool has_no_id_in_common;
    size_t *likely_labels; // like the labels, but by where the rows are; may be NULL
    // The names are the ids of sites or of listed groups, in their order.
    bool are_names_ids;
} Starts;

Starts starts_in_column(const Table *table, size_t column);
// Joins an earlier plan by id, and by those of these columns that it has. Its column `namer`, if
// that is not NULL and is there, names the groups, and else its `group_name`; in a plan that is
// judged, the first only if there is no `group`, and the second never.
Starts starts_in_plan(Table *table, const char *path, const char *namer, bool is_judged,
                      const size_t *by_columns, size_t by_count);
// The start from which a judged plan was made, as its column `start_group` has it; all zeros if it
// has none.
Starts starts_before(const Starts *judged, const Table *table);
// If any label is one of the ids, all are renumbered by those. Others are dropped, with a warning
// that speaks of the `noun`.
void name_starts_after(Starts *starts, const Dictionary *ids, const char *noun);
bool has_rows_without_start(const Starts *starts);
void starts_free(Starts *starts);
// Which of the groupings has the nearest k.
size_t nearest_start(const Starts *starts, size_t k);

typedef struct {
    size_t *groups;
    Text *names;
    // The same for the rules, which take over its arrays but for the names. It has no naming yet.
    Homes homes;
    Text *home_names;
    Buffer spare_names;
    bool are_numbered; // each name is a number up to k, and has that place among the homes'
} StartGroups;

// The groups of these rows, as a Task has them. Groups named 1 to k keep their places, and others
// are numbered by first appearance. So many groups are listed, or 0.
StartGroups start_groups(const Starts *starts, const size_t *rows, size_t count, size_t k,
                         size_t listed);
void start_groups_free(StartGroups *start);
