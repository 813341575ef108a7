// The files of --links and --neighbors: pairs of ids.
#pragma once

#include "base/sort.h"
#include "models/rules/instance.h"
#include "table/table.h"

// All zeros is no file.
typedef struct {
    size_t *id_of;    // each row of the input, as a number
    Buckets by_first; // the pairs, by the number of their first id
    size_t *seconds;
    bool *is_apart;
    size_t count;
} LinkFile;

// A pair with an id that the input lacks is passed over, with a warning.
// Neighbours have no column `link`.
LinkFile read_links(const char *path, Table *input, bool are_neighbors);
void link_file_free(LinkFile *links);

// Adds the pairs among these rows of the input, which are the rules' rows.
void add_linked_pairs(const LinkFile *links, const size_t *rows, Rules *rules);
// The same as neighbours.
Buckets neighbors_of_rows(const LinkFile *links, const size_t *rows, size_t count);
