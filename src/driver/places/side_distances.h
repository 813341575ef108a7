// Opens the file of --distances, and joins the input's rows to it.
#pragma once

#include "base/dictionary.h"
#include "distance_options.h"

Table open_side_distances(Table *input, const DistanceOptions *options, const char *by);
// The number of an id, as it is or as it was before R or pandas had it; else NONE.
size_t find_id(const Dictionary *ids, Text id);
size_t count_joined(Table *input, const Dictionary *ids);
// For each row, the number of its id. A row that is not there falls under --missing.
size_t *join_to_side(Table *input, const Dictionary *ids, const char *side_file);
